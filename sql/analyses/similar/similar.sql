-- The nodes that share neighbours with some given ones (Liben-Nowell and Kleinberg, 2007).
--
--     jaccard = shared neighbours / the neighbours of either
--     adamic_adar = Σ 1 / ln(degree) over the shared neighbours, so that rare ones count more
--
-- `edges` has each link in both directions. Only those within two hops of `seeds` are read.
-- A node with more than `max_group` neighbours counts as no node's neighbour.

-- name: neighbors
SELECT seeds.id AS source, edge.target AS id, degrees.neighbors
FROM {{ seeds }} AS seeds
JOIN {{ edges }} AS edge ON edge.source = seeds.id
JOIN {{ degrees }} AS degrees ON degrees.id = edge.target
WHERE degrees.neighbors > 1 {% if max_group %}AND degrees.neighbors <= {{ max_group }}{% endif %};

-- name: degrees_without_hubs (partition by id)
SELECT edge.source AS id, count(*) AS neighbors
FROM {{ edges }} AS edge
JOIN {{ degrees }} AS degrees ON degrees.id = edge.target
WHERE degrees.neighbors <= {{ max_group }}
GROUP BY edge.source;

-- name: placed (partition by source)
-- Each node's neighbours, numbered from that of the least degree.
SELECT source, target,
    row_number() OVER (PARTITION BY source ORDER BY degrees.neighbors, target) AS place
FROM {{ edges }} AS edge
JOIN {{ degrees }} AS degrees ON degrees.id = edge.target;

-- name: path_count
SELECT coalesce(sum(neighbors), 0) FROM {{ neighbors }};

-- name: batch
SELECT * FROM {{ neighbors }} WHERE source % {{ batches }} = {{ batch }};

-- name: shared (partition by neighbors.source)
-- Most pairs share just one neighbour, and such a node ranks below all that are `placed` before it
-- there. So with `per_node` it is dropped unless it is among the first, of which one is the source.
SELECT
    between_them.source,
    edge.target AS node,
    count(*) AS common,
    sum(1 / ln(CAST(neighbors AS {{ DOUBLE }}))) AS adamic_adar
FROM {{ neighbors }} AS between_them
JOIN {{ edges }} AS edge ON edge.source = between_them.id
WHERE edge.target <> between_them.source
GROUP BY between_them.source, edge.target
{% if per_node %}HAVING count(*) > 1 OR min(place) - 1 <= {{ per_node }}{% endif %};

-- name: result (partition by shared.source)
SELECT
    source,
    node,
    common,
    CAST(common AS {{ DOUBLE }}) / (CAST(one.neighbors AS bigint) + other.neighbors - common)
        AS jaccard,
    adamic_adar
FROM {{ shared }} AS shared
JOIN {{ degrees }} AS one ON one.id = shared.source
JOIN {{ degrees }} AS other ON other.id = shared.node;

-- name: best (partition by rows.*)
SELECT source, node, common, jaccard, adamic_adar
FROM (
    SELECT *,
        row_number() OVER (PARTITION BY source ORDER BY jaccard DESC, common DESC, node) AS place
    FROM {{ rows }} AS result
) AS ranked
WHERE place <= {{ per_node }};

-- name: summary
SELECT count(DISTINCT node), count(DISTINCT source), max(jaccard) FROM {{ rows }};

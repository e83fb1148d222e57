-- The nodes that share neighbours with some given ones (Liben-Nowell and Kleinberg, 2007).
--
--     jaccard = shared neighbours / the neighbours of either
--     adamic_adar = Σ 1 / ln(degree) over the shared neighbours, so that rare ones count more
--
-- `edges` has each link in both directions. Only those within two hops of `seeds` are read.

-- name: neighbors
SELECT seeds.id AS source, edge.target AS id, degrees.neighbors
FROM {{ seeds }} AS seeds
JOIN {{ edges }} AS edge ON edge.source = seeds.id
JOIN {{ degrees }} AS degrees ON degrees.id = edge.target
WHERE degrees.neighbors > 1;

-- name: shared
SELECT
    between_them.source,
    edge.target AS node,
    count(*) AS common,
    sum(1 / ln(CAST(neighbors AS {{ DOUBLE }}))) AS adamic_adar
FROM {{ neighbors }} AS between_them
JOIN {{ edges }} AS edge ON edge.source = between_them.id
WHERE edge.target <> between_them.source
GROUP BY between_them.source, edge.target;

-- name: result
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

-- name: summary
SELECT count(DISTINCT node), max(jaccard) FROM {{ rows }};

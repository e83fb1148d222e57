-- The tables and matrices that are derived from a graph's nodes and edges.

-- name: edge_ends
-- How many ends of a sample of the edges fall in each bucket of `width` ids.
WITH sample AS (
    SELECT source, target FROM {{ edges }}
    WHERE (source % {{ every }} + target % {{ every }}) % {{ every }} = 0
)
SELECT CAST(floor((id - 1) / {{ width }}) AS integer), count(*)
FROM (SELECT source AS id FROM sample UNION ALL SELECT target FROM sample) AS ends
GROUP BY 1;

-- name: undirected_links
-- A link is a linked pair of two nodes, with source < target.
SELECT source, target, weight FROM {{ edges }} {% if self_loops %}WHERE source <> target{% endif %};

-- name: directed_links (partition by source)
SELECT
    least(source, target) AS source,
    greatest(source, target) AS target,
    {% if weighted %}sum{% else %}max{% endif %}(weight) AS weight
FROM {{ edges }}
WHERE source <> target
GROUP BY 1, 2;

-- name: degrees (partition by id)
-- How many neighbours each node has, and the weight of its links to them.
SELECT id, CAST(sum(neighbors) AS integer) AS neighbors, sum(weight) AS strength
FROM (
    SELECT id, 0 AS neighbors, {{ 0.0 }} AS weight FROM {{ nodes }}
    UNION ALL
    SELECT source, 1, weight FROM {{ links }} AS links
    UNION ALL
    SELECT target, 1, weight FROM {{ links }} AS links
) AS ends
GROUP BY id;

-- name: adjacency
SELECT source, target FROM {{ links }} AS links
UNION ALL
SELECT target, source FROM {{ links }} AS links;

-- name: both_directions
-- Each link in both directions, and each self-loop once.
SELECT source, target, weight FROM {{ links }} AS links
UNION ALL
SELECT target, source, weight FROM {{ links }} AS links
UNION ALL
SELECT source, target, weight FROM {{ edges }} WHERE source = target;

-- name: reversed
SELECT target AS source, source AS target, weight, length FROM {{ edges }};

-- name: lengths
-- The edges that a path can take, each with its length as the weight.
SELECT source, target, length AS weight FROM {{ edges }} AS edges WHERE source <> target
{% if not directed %}
UNION ALL
SELECT target, source, length FROM {{ edges }} AS edges WHERE source <> target
{% endif %};

-- name: heaviest
SELECT max(weight) AS heaviest FROM {{ edges }} AS edges;

-- name: scaled
SELECT source, target, {{ ratio('weight', heaviest) }} AS weight FROM {{ edges }} AS edges;

-- name: affinity
SELECT source, target, weight FROM {{ entries }} AS entries WHERE source <> target AND weight > 0;

-- name: entries (partition by source)
SELECT source, target{% if weighted %}, weight{% endif %} FROM {{ entries }} AS entries;

-- name: by_source (partition by source)
SELECT * FROM {{ entries }} AS entries ORDER BY source;

-- name: by_target (partition by target)
SELECT * FROM {{ entries }} AS entries ORDER BY target;

-- name: stripe
SELECT * FROM {{ entries }} AS entries
WHERE source BETWEEN {{ sources.first }} AND {{ sources.last }};

-- name: transposed (partition by source)
SELECT target AS source, source AS target{% if weighted %}, weight{% endif %}
FROM {{ entries }} AS entries;

-- name: degree_values
SELECT id, neighbors AS value FROM {{ degrees }};

-- name: directory (partition by id)
-- What a local analysis needs to know about a node. Each row also has the whole graph's volume.
WITH strengths AS (
    SELECT source AS id, count(*) AS links,
        CAST(sum({{ matrix.weight }}) AS {{ DOUBLE }}) AS strength
    FROM {{ matrix.entries }} AS entries
    GROUP BY source
)

SELECT
    id,
    node,
    {{ spelled('node', label) }} AS label,
    coalesce(links, 0) AS links,
    coalesce(strength, 0) AS strength,
    (SELECT coalesce(sum(strength), 0) FROM strengths) AS volume
FROM {{ nodes }} AS nodes
LEFT JOIN strengths USING (id);

-- A subgraph, numbered from 1 like any graph. Its ids keep the order of the old ones.

-- name: labels
SELECT id AS node FROM {{ members }} AS members;

-- name: edges (partition by edges.source)
SELECT one.id AS source, other.id AS target, weight
FROM {{ edges }} AS edges
JOIN {{ nodes }} AS one ON one.node = edges.source
JOIN {{ nodes }} AS other ON other.node = edges.target;

-- name: self_loops
SELECT count(*) FROM {{ edges }} WHERE source = target;

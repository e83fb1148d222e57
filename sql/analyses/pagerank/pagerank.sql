-- PageRank (Brin and Page, 1998): where a random walker spends its time.
--
--     rank(v) = damping · Σ rank(u) · weight(u → v) / out_weight(u)  +  jump · restart(v)
--
-- `restart` is 1 / nodes, unless the walk is personalised. `jump` is all the rank that follows no
-- edge: 1 − damping, plus damping times the rank of the dangling nodes, which have no edge out.
-- What is stored for a node is its share, rank / out_weight, which it sends along each edge.
--
-- Power iteration runs in this order (sql/README.md explains the notation):
--
--     matrix ← scale_weights, if edges have weights;  out_weight ← out_weights;  share ← start
--     repeat  share ← step  until  Σ moved / (1 − damping) ≤ tolerance, which bounds the L1 error
--     ranks
--
-- A vector has a number for each node: a statement's `value`, or 0 where out_weights has no row.
-- The table `vectors` has a row for each node, with a column for each vector that is needed.

-- name: scale_weights
-- Only the proportions among a node's edges matter. With its heaviest edge as 1, no later product
-- overflows, and out_weight is either 0 or at least 1. `ratio` divides, and takes 0 / 0 as 0.
SELECT source, target, {{ ratio('weight', 'heaviest') }} AS weight
FROM {{ edges }} AS edges
JOIN (SELECT source, max(weight) AS heaviest FROM {{ edges }} AS edges GROUP BY source) AS most
    USING (source);

-- name: out_weights
SELECT source AS id, sum({{ matrix.weight }}) AS value
FROM {{ matrix.entries }} AS edges
GROUP BY source;

-- name: start
-- A dangling node's share is its whole rank. The columns beside `value` are summed over all nodes.
SELECT
    id,
    {{ restart }} / greatest(out_weight, 1) AS value,
    CASE WHEN out_weight = 0 THEN {{ restart }} ELSE 0 END AS dangling
FROM {{ vectors }} AS vectors;

-- name: step
-- What a node `received` is the matrix-vector product of sql/iterate/product.sql:
--     SELECT edge.target AS id, sum(edge.weight * sender.share) AS received
--     FROM edges AS edge JOIN shares AS sender ON sender.id = edge.source
--     GROUP BY edge.target
SELECT
    id,
    rank / greatest(out_weight, 1) AS value,
    abs(rank - share * greatest(out_weight, 1)) AS moved,
    CASE WHEN out_weight = 0 THEN rank ELSE 0 END AS dangling
FROM (
    SELECT *, {{ damping }} * received + {{ jump }} * {{ restart }} AS rank
    FROM {{ vectors }} AS vectors
) AS walked;

-- name: ranks
-- Shares become ranks again. One that is extrapolated (speedups.sql) may be slightly below 0.
SELECT id, greatest(share * greatest(out_weight, 1), 0) AS {{ column | name }}
FROM {{ vectors }} AS vectors;

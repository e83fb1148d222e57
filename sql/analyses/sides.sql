-- A graph is two-sided if no node is both a source and a target, as with accounts and devices.
-- Without directions an edge's source is its lower id, so this holds for the labels left:ID and
-- right:ID, and wherever one side's labels all come before the other's.

-- name: sides (partition by id)
-- The `side` is 0 for a source, 1 for a target, and NULL for a node that is both.
SELECT id, CASE WHEN min(side) = max(side) THEN min(side) END AS side, count(*) AS degree
FROM (
    SELECT source AS id, 0 AS side FROM {{ edges }}
    UNION ALL
    SELECT target, 1 FROM {{ edges }}
) AS ends
GROUP BY id;

-- name: on_both_sides
SELECT count(*) FROM {{ sides }} WHERE side IS NULL;

-- name: degree_counts
SELECT side, degree, count(*) FROM {{ sides }} GROUP BY side, degree ORDER BY side, degree;

-- name: with_degrees
SELECT node
FROM {{ sides }} AS sides
JOIN {{ nodes }} AS nodes USING (id)
WHERE side = {{ side }} AND degree BETWEEN {{ least }} AND {{ most }}
ORDER BY degree DESC, id
LIMIT {{ limit }};

-- The neighbourhood of a few nodes, by breadth-first search, with every edge inside it.

-- name: start
SELECT id, 0 AS hops FROM {{ seeds }};

-- name: next_ring
SELECT id, {{ hop }} AS hops
FROM (
    SELECT edge.target AS id
    FROM {{ ring }} AS ring
    JOIN {{ edges }} AS edge ON edge.source = ring.id
    EXCEPT
    SELECT id FROM {{ members }}
) AS reached;

-- name: edges_inside
SELECT source, target, weight
FROM {{ members }} AS one
JOIN {{ edges }} AS edge ON edge.source = one.id
WHERE source <> target AND target IN (SELECT id FROM {{ members }});

-- name: start
SELECT id, 0 AS hops FROM {{ seeds }};

-- name: beyond
SELECT id, {{ hop }} AS hops
FROM (
    SELECT edge.target AS id
    FROM {{ rim }} AS rim
    JOIN {{ entries }} AS edge ON edge.source = rim.id
    EXCEPT
    SELECT id FROM {{ members }}
) AS reached;

-- name: edges
SELECT source, target, weight
FROM {{ members }} AS one
JOIN {{ edges }} AS edge ON edge.source = one.id
WHERE source <> target AND target IN (SELECT id FROM {{ members }});

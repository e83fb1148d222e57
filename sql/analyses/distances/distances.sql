-- Shortest paths, by Bellman and Ford. Only the nodes that came closer in the last round send. The
-- weight in `edges` is the length.
--
--     state ← start;  changed ← reached
--     repeat  changed ← relax, and upsert that into state,  until nothing changed

-- name: start (partition by id)
SELECT
    nodes.id,
    CAST(
        CASE WHEN seeds.id IS NOT NULL THEN 0 END AS {{ 'integer' | code if hops else DOUBLE }}
    ) AS distance
FROM {{ nodes }} AS nodes
LEFT JOIN {{ seeds }} AS seeds ON seeds.id = nodes.id;

-- name: reached (partition by id)
SELECT * FROM {{ state }} WHERE distance IS NOT NULL;

-- name: relax (partition by id, state.id)
-- The nodes that are offered a shorter path than they have.
SELECT id, offered.distance
FROM (
    SELECT
        edge.target AS id,
        min(sender.distance + {% if in_hops %}1{% else %}edge.weight{% endif %}) AS distance
    FROM {{ edges }} AS edge
    JOIN {{ changed }} AS sender ON sender.id = edge.source
    GROUP BY edge.target
) AS offered
JOIN {{ state }} AS own USING (id)
WHERE own.distance IS NULL OR offered.distance < own.distance;

-- name: summary
SELECT count(distance), max(distance), sum(CAST(distance AS {{ DOUBLE }})) FROM {{ state }};

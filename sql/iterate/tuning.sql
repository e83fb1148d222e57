-- The steps that gm tune times, with as little else as a step can have.

-- name: values (partition by id)
SELECT id, id AS value FROM {{ nodes }} WHERE id % {{ every }} = 0;

-- name: product
SELECT id, received AS value FROM {{ vectors }} AS vectors;

-- name: frontier (partition by id)
-- A few nodes offer their value to their neighbours.
SELECT id, received.value
FROM (
    SELECT edge.target AS id, min(sender.value) AS value
    FROM {{ edges }} AS edge
    JOIN {{ changed }} AS sender ON sender.id = edge.source
    GROUP BY edge.target
) AS received
JOIN {{ state }} AS own USING (id)
WHERE received.value < own.value;

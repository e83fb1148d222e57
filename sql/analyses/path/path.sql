-- A shortest path, by Bellman and Ford, from the nearest of `seeds` to the nearest of `goals`.
--
-- `state` has only the nodes that were reached, each with its distance and the node before it.
-- Lengths are not negative, so a node that is no nearer than a goal sends nothing.
--
--     state, changed ← start
--     repeat  changed ← relax, and upsert that into state,  until nothing changed
--     nearest_goal;  repeat  step_back  until a seed

-- name: start
SELECT id, {{ 0.0 }} AS distance, 0 AS previous FROM {{ seeds }};

-- name: relax (partition by id)
-- The nodes that are offered a shorter path than they have. A tie goes to the least id.
WITH bound AS (
    SELECT coalesce(min(distance), {{ 1.7e308 }}) AS bound
    FROM {{ goals }} AS goals
    JOIN {{ state }} AS state USING (id)
),

offers AS (
    SELECT
        edge.target AS id,
        sender.distance + {% if in_hops %}1{% else %}edge.weight{% endif %} AS distance,
        sender.id AS previous
    FROM {{ changed }} AS sender
    JOIN {{ edges }} AS edge ON edge.source = sender.id
    WHERE sender.distance < (SELECT bound FROM bound)
)

SELECT id, distance, previous
FROM (
    SELECT offers.*, row_number() OVER (
        PARTITION BY offers.id ORDER BY offers.distance, offers.previous
    ) AS place
    FROM offers
    LEFT JOIN {{ state }} AS own ON own.id = offers.id
    WHERE own.id IS NULL OR offers.distance < own.distance
) AS shorter
WHERE place = 1;

-- name: nearest_goal
SELECT id, distance, previous
FROM {{ goals }} AS goals
JOIN {{ state }} AS state USING (id)
ORDER BY distance, id
LIMIT 1;

-- name: step_back
SELECT id, distance, previous FROM {{ state }} WHERE id = {{ id }};

-- name: share_a_component
SELECT count(*)
FROM (SELECT DISTINCT component FROM {{ members }} JOIN {{ seeds }} USING (id)) AS one
JOIN (SELECT DISTINCT component FROM {{ members }} JOIN {{ goals }} USING (id)) AS other
    USING (component);

-- name: start
SELECT id, links, strength, {{ 0.0 }} AS kept, {{ 1 / seeds.rows }} AS residual
FROM {{ seeds }} AS seeds
JOIN {{ directory }} AS directory USING (id);

-- name: push
-- Each pusher keeps a share of its residual, and passes the rest to its neighbours.
{% from "macros/product" import product %}
SELECT id, links, strength, kept, residual
FROM (
    SELECT id, sum(kept) AS kept, {{ flushed('sum(residual)') }} AS residual
    FROM (
        SELECT
            own.id,
            own.kept + {{ 1 - damping }} * coalesce(pusher.residual, 0) AS kept,
            own.residual - coalesce(pusher.residual, 0) AS residual
        FROM {{ state }} AS own
        LEFT JOIN {{ pushers }} AS pusher ON pusher.id = own.id
        UNION ALL
        SELECT id, 0, {{ damping }} * received
        FROM {% call product(entries, pushers) %}
            sum(sender.residual * ({{ 'edge.weight' | code if weighted else 1 }} / sender.strength))
                AS received
        {% endcall %} AS passed
    ) AS changes
    GROUP BY id
) AS pushed
JOIN {{ directory }} AS directory USING (id);

-- name: pushers
SELECT * FROM {{ state }} WHERE links > 0 AND residual >= {{ epsilon }} * links;

-- name: scores
SELECT
    state.id,
    CASE WHEN strength > 0 THEN kept / strength ELSE kept END AS score,
    strength,
    seeds.id IS NOT NULL AS seed
FROM {{ state }} AS state
LEFT JOIN {{ seeds }} AS seeds ON seeds.id = state.id
WHERE kept > 0;

-- name: volume
SELECT volume FROM {{ directory }} LIMIT 1;

-- name: ranked
SELECT *, row_number() OVER (ORDER BY seed DESC, score DESC, id) AS place
FROM {{ scores }} AS scores;

-- name: profile
-- The conductance of each set of the first few. A link is inside from its later end on.
WITH inside AS (
    SELECT own.place, {% if weighted %}sum(edge.weight){% else %}count(*){% endif %} AS weight
    FROM {{ ranked }} AS own
    JOIN {{ entries }} AS edge ON edge.source = own.id
    JOIN {{ ranked }} AS other ON other.id = edge.target
    WHERE other.place < own.place
    GROUP BY own.place
),

sets AS (
    SELECT
        place AS size,
        sum({{ as_double('strength') }}) OVER (ORDER BY place) AS volume,
        sum({{ as_double('coalesce(inside.weight, 0)') }}) OVER (ORDER BY place) AS within
    FROM {{ ranked }} AS ranked
    LEFT JOIN inside USING (place)
)

SELECT size, greatest(volume - 2 * within, 0) / least(volume, {{ volume }} - volume) AS conductance
FROM sets
WHERE size >= (SELECT count(*) FROM {{ ranked }} WHERE seed)
    AND volume > 0 AND volume < {{ volume * (1 - 1e-12) }};

-- name: best
SELECT size, conductance FROM {{ profile }} ORDER BY conductance, size LIMIT 1;

-- name: members
SELECT * FROM {{ ranked }} WHERE place <= {{ size }};

-- name: result
SELECT id, score FROM {{ members }} AS members;

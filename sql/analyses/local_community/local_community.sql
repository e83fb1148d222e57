-- The community around a few nodes (Andersen, Chung and Lang, 2006).
--
-- A walk that restarts at the nodes is approximated by pushing: a node with enough residual for
-- its degree adds a share of it to its estimate, and passes the rest on. The work is bounded by
-- 1 / (ε (1 − damping)), whatever the graph's size.
--
-- A sweep then finds, of the sets made of the highest scores, the one of least conductance: the
-- weight of the links that leave it, over that of all links' ends in it, or outside it if less.
--
--     state ← start;  repeat  state ← push;  pushers  until none;  ranked;  sweep;  members

-- name: start
SELECT id, links, strength, {{ 0.0 }} AS estimate, {{ 1 / seeds.rows }} AS residual
FROM {{ seeds }} AS seeds
JOIN {{ directory }} AS directory USING (id);

-- name: push
SELECT id, links, strength, estimate, residual
FROM (
    SELECT id, sum(estimate) AS estimate, sum(residual) {{ FLUSH }} AS residual
    FROM (
        SELECT
            own.id,
            own.estimate + {{ 1 - damping }} * coalesce(pusher.residual, 0) AS estimate,
            own.residual - coalesce(pusher.residual, 0) AS residual
        FROM {{ state }} AS own
        LEFT JOIN {{ pushers }} AS pusher ON pusher.id = own.id
        UNION ALL
        SELECT edge.target, 0, {{ damping }} * sum(residual * ({{ weight }} / strength))
        FROM {{ edges }} AS edge
        JOIN {{ pushers }} AS sender ON sender.id = edge.source
        GROUP BY edge.target
    ) AS changes
    GROUP BY id
) AS pushed
JOIN {{ directory }} AS directory USING (id);

-- name: pushers
SELECT * FROM {{ state }} WHERE links > 0 AND residual >= {{ epsilon }} * links;

-- name: ranked
-- The start nodes come first, and are always inside the cut.
SELECT *, row_number() OVER (ORDER BY seed DESC, score DESC, id) AS place
FROM (
    SELECT
        state.id,
        CASE WHEN strength > 0 THEN estimate / strength ELSE estimate END AS score,
        strength,
        seeds.id IS NOT NULL AS seed
    FROM {{ state }} AS state
    LEFT JOIN {{ seeds }} AS seeds ON seeds.id = state.id
    WHERE estimate > 0
) AS scores;

-- name: volume
SELECT volume FROM {{ directory }} LIMIT 1;

-- name: sweep
-- The conductance of each set of the first few. A link is inside from its later end on.
WITH inside AS (
    SELECT own.place, sum({{ weight }}) AS weight
    FROM {{ ranked }} AS own
    JOIN {{ edges }} AS edge ON edge.source = own.id
    JOIN {{ ranked }} AS other ON other.id = edge.target
    WHERE other.place < own.place
    GROUP BY own.place
),

sets AS (
    SELECT
        place AS size,
        sum(CAST(strength AS {{ DOUBLE }})) OVER (ORDER BY place) AS volume,
        sum(CAST(coalesce(inside.weight, 0) AS {{ DOUBLE }})) OVER (ORDER BY place) AS within
    FROM {{ ranked }} AS ranked
    LEFT JOIN inside USING (place)
)

SELECT size, greatest(volume - 2 * within, 0) / least(volume, {{ volume }} - volume) AS conductance
FROM sets
WHERE size >= (SELECT count(*) FROM {{ ranked }} WHERE seed)
    AND volume > 0 AND volume < {{ volume * (1 - 1e-12) }};

-- name: best_cut
SELECT size, conductance FROM {{ sweep }} ORDER BY conductance, size LIMIT 1;

-- name: members
SELECT id, score FROM {{ ranked }} WHERE place <= {{ size }};

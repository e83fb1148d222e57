-- Core numbers, by the h-index iteration (Lü et al., 2016; Montresor et al., 2013).
--
-- A node's estimate, `core`, starts at its degree, and falls to the h-index of its neighbours'
-- estimates: the largest h for which h of them are h or more. Its `support` counts the neighbours
-- whose estimate is at least its own, so it must fall only when that is short. When none is short,
-- the estimates are the core numbers.
--
-- It runs in this order (sql/README.md explains the notation):
--
--     state ← start
--     repeat  changed ← lower;  state ← next_state  until nothing changed
--     cores ← state;  inside ← core_nodes;  members ← the components among those;  result
--
-- `edges` has each linked pair of two nodes, in both directions.

-- name: start
SELECT id, CAST(neighbors AS integer) AS core, CAST(coalesce(support, 0) AS integer) AS support
FROM {{ degrees }} AS degrees
LEFT JOIN (
    SELECT edge.source AS id, count(*) AS support
    FROM {{ edges }} AS edge
    JOIN {{ degrees }} AS own ON own.id = edge.source
    JOIN {{ degrees }} AS other ON other.id = edge.target
    WHERE other.neighbors >= own.neighbors
    GROUP BY edge.source
) AS supported USING (id);

-- name: lower
-- New estimates where the support is short. A node with a neighbour never falls below 1.
-- Neighbours are counted by `level`, which is their estimate, capped at the node's own. Where n of
-- them are at a level or above, the h-index is at least the lesser of the two. The best level gives
-- it exactly, with n as its support. One integer holds both, so that `max` keeps them together.
WITH levels AS (
    SELECT own.id, own.core AS old_core, least(other.core, own.core) AS level, count(*) AS at_level
    FROM {{ state }} AS own
    JOIN {{ edges }} AS edge ON edge.source = own.id
    JOIN {{ state }} AS other ON other.id = edge.target
    WHERE own.support < own.core AND own.core > 1
    GROUP BY 1, 2, 3
),

running AS (
    SELECT id, old_core, level, CAST(sum(CAST(at_level AS integer)) OVER (
        PARTITION BY id ORDER BY level DESC ROWS UNBOUNDED PRECEDING
    ) AS bigint) AS n
    FROM levels
)

SELECT
    id,
    CAST(max(least(level, n)) AS integer) AS core,
    CAST(max(least(level, n) * {{ 2 ** 31 }} + n) % {{ 2 ** 31 }} AS integer) AS support,
    old_core
FROM running
GROUP BY id, old_core;

-- name: next_state
-- A node loses the support of each neighbour that has just fallen below it.
WITH renewed AS (
    SELECT id, core, support FROM {{ changed }}
    UNION ALL
    SELECT id, core, support
    FROM {{ state }} AS own
    WHERE NOT EXISTS (SELECT 1 FROM {{ changed }} AS changed WHERE changed.id = own.id)
),

losses AS (
    SELECT own.id, CAST(count(*) AS integer) AS lost
    FROM {{ changed }} AS sender
    JOIN {{ edges }} AS edge ON edge.source = sender.id
    JOIN renewed AS own ON own.id = edge.target
    WHERE sender.old_core >= own.core AND own.core > sender.core
    GROUP BY own.id, own.core  -- by id alone, DuckDB would clear an array of all nodes
)

SELECT id, core, support - coalesce(lost, 0) AS support FROM renewed LEFT JOIN losses USING (id);

-- name: core_nodes (partition by id)
-- The k-core that was asked for. ../components/components.sql finds its components.
SELECT id FROM {{ cores }} AS cores WHERE core >= {{ k }};

-- name: result
-- A node outside the k-core has no component.
SELECT id, core, component FROM {{ cores }} AS cores LEFT JOIN {{ members }} AS members USING (id);

-- name: max_core
-- This is for the summary.
SELECT max(core) FROM {{ cores }} AS cores;

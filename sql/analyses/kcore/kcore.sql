-- Core numbers, by the h-index iteration (Lü et al., 2016; Montresor et al., 2013).
--
-- The k-core is what remains after nodes with fewer than k neighbours are removed, again and again.
-- A node's core number is the largest k whose core holds it.
--
-- Each node has an estimate, `core`, which starts at its degree. It falls to the h-index of the
-- neighbours' estimates: the largest h such that h of them are at least h. For example, neighbours
-- at 5, 3, 2 and 1 give 2. When no estimate falls, they are the core numbers.
--
-- A node's `support` is the number of neighbours whose estimate is at least its own. Its estimate
-- can fall only if its support is below it, so a round skips all other nodes.
--
--     state ← start
--     repeat  changed ← lower;  state ← next_state  until nothing changed
--
-- `edges` has each link in both directions, and `degrees` has each node's degree, as `neighbors`.
-- chains.sql saves rounds on long paths. No WHERE compares a link's two ends: DuckDB would make
-- that part of the join, which could then no longer look ids up in an array.

-- name: start
SELECT id, CAST(neighbors AS integer) AS core, CAST(coalesce(support, 0) AS integer) AS support
FROM {{ degrees }} AS degrees
LEFT JOIN (
    SELECT edge.source AS id, count(*) FILTER (WHERE other.neighbors >= own.neighbors) AS support
    FROM {{ edges }} AS edge
    JOIN {{ degrees }} AS own ON own.id = edge.source
    JOIN {{ degrees }} AS other ON other.id = edge.target
    GROUP BY edge.source
) AS supported USING (id);

-- name: lower
-- The nodes that fall, with their new estimates. A node with a neighbour never falls below 1.
-- A neighbour's `level` is its estimate, capped at the node's own. If n neighbours are at a level
-- or above, the h-index is at least least(level, n). The best level gives it exactly, and its n is
-- the new support. One integer holds both numbers, so that `max` picks them together.
-- No node falls below its support, so the neighbours under that can share the level 0.
WITH levels AS (
    SELECT
        own.id,
        own.core AS old_core,
        CASE
            WHEN other.core < own.support THEN 0
            WHEN other.core < own.core THEN other.core
            ELSE own.core
        END AS level,
        count(*) AS at_level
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
-- Apply the changes. A node loses the support of each neighbour that has just fallen below it.
WITH renewed AS (
    SELECT id, core, support FROM {{ changed }}
    UNION ALL
    SELECT id, core, support
    FROM {{ state }} AS own
    WHERE NOT EXISTS (SELECT 1 FROM {{ changed }} AS changed WHERE changed.id = own.id)
),

losses AS (
    SELECT
        CASE WHEN sender.old_core >= own.core AND own.core > sender.core THEN own.id END AS id,
        count(*) AS lost  -- under a NULL id, this may be too many for an integer
    FROM {{ changed }} AS sender
    JOIN {{ edges }} AS edge ON edge.source = sender.id
    JOIN renewed AS own ON own.id = edge.target
    GROUP BY 1
)

SELECT id, core, support - CAST(coalesce(lost, 0) AS integer) AS support
FROM renewed
LEFT JOIN losses USING (id);

-- name: core_nodes (partition by id)
-- The rest is for the results. These are the nodes of the k-core, whose components are listed.
SELECT id FROM {{ cores }} AS cores WHERE core >= {{ k }};

-- name: result
-- A node outside the k-core has no component.
SELECT id, core, component FROM {{ cores }} AS cores LEFT JOIN {{ members }} AS members USING (id);

-- name: max_core
SELECT max(core) FROM {{ cores }} AS cores;

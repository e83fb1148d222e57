-- Core numbers, by the h-index iteration (Lü et al., 2016; Montresor et al., 2013).
--
-- A node's estimate, `core`, starts at its degree. In each round it falls to the h-index of its
-- neighbours' estimates: the largest h for which h of them are h or more. When none falls, the
-- estimates are the core numbers.
--
-- It runs in this order (sql/README.md explains the notation):
--
--     state ← start;  changed ← lower, for every node
--     repeat  upsert changed into state;  changed ← lower(affected)  until nothing changed
--     cores ← state;  inside ← core_nodes;  members ← the components among those;  result
--
-- `edges` has each linked pair of two nodes, in both directions.

-- name: start (partition by id)
SELECT id, neighbors AS core FROM {{ degrees }};

-- name: affected
-- The nodes whose own estimate a neighbour has just fallen below.
SELECT DISTINCT own.id, own.core
FROM {{ changed }} AS sender
JOIN {{ edges }} AS edge ON edge.source = sender.id
JOIN {{ state }} AS own ON own.id = edge.target
WHERE sender.old_core >= own.core AND own.core > sender.core;

-- name: lower
-- The candidates that fall, with their new estimates. Neighbours are counted by `level`, which is
-- their estimate, capped at the node's own. Where n neighbours are at a level or above, the h-index
-- is at least the lesser of the two, and the best level gives it exactly.
-- A node with a neighbour never falls below 1. The `ceiling` is that of bands.sql.
WITH levels AS (
    SELECT own.id, own.core AS old_core, least(other.core, own.core) AS level, count(*) AS at_level
    FROM {{ candidates or state }} AS own
    JOIN {{ edges }} AS edge ON edge.source = own.id
    JOIN {{ state }} AS other ON other.id = edge.target
    WHERE own.core BETWEEN 2 AND {{ ceiling }}
    GROUP BY 1, 2, 3
)

SELECT id, CAST(max(least(level, at_or_above)) AS integer) AS core, old_core
FROM (
    SELECT *, sum(CAST(at_level AS integer)) OVER (
        PARTITION BY id, old_core ORDER BY level DESC ROWS UNBOUNDED PRECEDING
    ) AS at_or_above
    FROM levels
) AS running
GROUP BY id, old_core
HAVING max(least(level, at_or_above)) < old_core;

-- name: core_nodes (partition by id)
-- The k-core that was asked for. ../components/components.sql finds its components.
SELECT id FROM {{ cores }} AS cores WHERE core >= {{ k }};

-- name: result
-- A node outside the k-core has no component.
SELECT id, core, component FROM {{ cores }} AS cores LEFT JOIN {{ members }} AS members USING (id);

-- name: max_core
-- This is for the summary.
SELECT max(core) FROM {{ cores }} AS cores;

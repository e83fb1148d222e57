-- Core numbers, by the h-index iteration (Lü et al., 2016; Montresor et al., 2013).
--
-- A node's estimate, `core`, starts at its degree. In each round it falls to the h-index of its
-- neighbours' estimates: the largest h for which h of them are h or more. When none falls, the
-- estimates are the core numbers.
--
-- It runs in this order (sql/README.md explains the notation):
--
--     state ← start
--     repeat  changed ← lower(candidates), and upsert that into state,  until nothing changed
--     cores ← state;  inside ← core_nodes;  members ← the components of core_links;  result
--
-- `links` has each linked pair of two nodes once, and `edges` has it in both directions.

-- name: start (partition by id)
SELECT id, neighbors AS core FROM {{ degrees }};

-- name: all_candidates (partition by id)
-- The first round looks at every node that can fall. One with a neighbour never falls below 1.
SELECT id, core FROM {{ state }} WHERE core > 1;

-- name: affected_candidates
-- Later rounds look only at the nodes whose own estimate a neighbour has just fallen below.
SELECT DISTINCT own.id, own.core
FROM {{ changed }} AS sender
JOIN {{ edges }} AS edge ON edge.source = sender.id
JOIN {{ state }} AS own ON own.id = edge.target
WHERE sender.old_core >= own.core AND own.core > sender.core;

-- name: lower
-- The candidates that fall, with their new estimates. Neighbours are counted by `level`, which is
-- their estimate, capped at the node's own. Where n neighbours are at a level or above, the h-index
-- is at least the lesser of the two, and the best level gives it exactly.
WITH levels AS (
    SELECT own.id, own.core AS old_core, least(other.core, own.core) AS level, count(*) AS at_level
    FROM {{ candidates }} AS own
    JOIN {{ edges }} AS edge ON edge.source = own.id
    JOIN {{ state }} AS other ON other.id = edge.target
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
SELECT id FROM {{ cores }} WHERE core >= {{ k }};

-- name: core_links (partition by source)
SELECT source, target
FROM {{ links }} AS links
JOIN {{ inside }} AS one ON one.id = links.source
JOIN {{ inside }} AS other ON other.id = links.target;

-- name: result
-- A node outside the k-core has no component.
SELECT id, core, component FROM {{ cores }} AS cores LEFT JOIN {{ members }} AS members USING (id);

-- name: max_core
-- This is for the summary.
SELECT max(core) FROM {{ cores }};

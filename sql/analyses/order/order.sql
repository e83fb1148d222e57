-- Each node's level: the edges on the longest path to it, once each strong component is one node.
--
-- Peeling off a level at a time (Kahn, 1962) takes a round for each. This is policy iteration
-- (Howard, 1960) instead. Each node has one predecessor as its parent, and its depth in that forest
-- is the length of some path to it. A node changes its parent if another would make it deeper, and
-- pointer jumping passes the gain on to all below it. When none changes, the depths are the levels.
-- That never happens if the graph has a cycle: sooner or later, the parents go round one.
--
--     parents ← no_parents;  repeat  parents ← upsert deeper;  depths, by iterate/depths.sql
--     if they go round a cycle:  arcs ← between_components, and start again
--     levels;  cycle_members

-- name: singletons
-- The strong components of a graph with no cycle.
SELECT id, id AS component FROM {{ nodes }};

-- name: between_components (partition by arcs.source)
SELECT DISTINCT one.component AS source, other.component AS target
FROM {{ arcs }} AS arcs
JOIN {{ members }} AS one ON one.id = arcs.source
JOIN {{ members }} AS other ON other.id = arcs.target
WHERE one.component <> other.component;

-- name: no_parents (partition by id)
SELECT id, id AS parent FROM {{ members }} AS members WHERE id = component;

-- name: deeper (partition by id)
-- One number holds a predecessor's depth and its id, so that the greatest gives both. The id is
-- scrambled, since ties that always go to the earliest node would gain only one level a round.
SELECT id, CAST(best % {{ ids }} * {{ unscramble }} % {{ ids }} AS integer) AS parent
FROM (
    SELECT
        target AS id,
        max(CAST(depth AS bigint) * {{ ids }} + CAST(source AS bigint) * {{ scramble }} % {{ ids }})
            AS best
    FROM {{ arcs }} AS arcs
    JOIN {{ depths }} AS sender ON sender.id = arcs.source
    WHERE source <> target
    GROUP BY target
) AS offered
JOIN {{ depths }} AS own USING (id)
WHERE best >= CAST(own.depth AS bigint) * {{ ids }};

-- name: levels (partition by id)
SELECT members.id, depth AS level, cycles.component AS cycle
FROM {{ members }} AS members
JOIN {{ depths }} AS depths ON depths.id = members.component
LEFT JOIN {{ cycles }} AS cycles ON cycles.component = members.component;

-- name: cycles
SELECT component, count(*) AS size
FROM {{ members }} AS members
GROUP BY component
HAVING count(*) > 1;

-- name: cycle_members (partition by id)
SELECT id, cycle, size, level
FROM {{ levels }} AS levels
JOIN {{ cycles }} AS cycles ON cycles.component = levels.cycle;

-- name: summary
SELECT coalesce(max(level) + 1, 0), count(cycle) FROM {{ levels }};

-- name: largest_cycles
SELECT component, size FROM {{ cycles }} ORDER BY size DESC, component LIMIT {{ most }};

-- name: first_members
SELECT node
FROM {{ levels }} AS levels
JOIN {{ nodes }} AS nodes USING (id)
WHERE cycle = {{ cycle }}
ORDER BY id
LIMIT {{ most }};

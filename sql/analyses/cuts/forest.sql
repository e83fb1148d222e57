-- A rooted spanning forest, in which each node's subtree is a range of places.
--
-- Borůvka's rounds find the forest as components.sql finds components, but remember which link
-- each hook used. Its trees hang from an extra node 0, so that one Euler tour goes down and up all
-- links (Tarjan and Vishkin, 1985). Pointer jumping counts the steps from each arc of the tour to
-- its end (iterate/depths.sql), and a subtree lies between the two arcs of the link above it.
--
--     links ← own_ends
--     repeat  hook, as for components;  hooks;  links ← contract
--     forest;  arcs ← tour, with its depths;  subtrees

-- name: own_ends
-- `ends` holds the two nodes of a link in one number, and stays with it through contractions.
SELECT source, target, CAST(source AS bigint) * {{ 2 ** 32 }} + target AS ends
FROM {{ links }} AS links;

-- name: hooks
-- The link from each node to its least neighbour. A root's is that neighbour's too, and is left
-- out. A node that has hooked is in no later round, so its id can name the link.
SELECT id, min(ends) AS ends
FROM {{ least }} AS own
JOIN {{ parents }} AS parents USING (id)
JOIN {{ links }} AS links
    ON links.source = least(id, own.neighbor) AND links.target = greatest(id, own.neighbor)
WHERE parents.parent <> id
GROUP BY id;

-- name: contract (partition by links.source)
-- Any one link between two trees will do. Each partition may give one, so `hooks` chooses again.
SELECT
    least(one.parent, other.parent) AS source,
    greatest(one.parent, other.parent) AS target,
    min(ends) AS ends
FROM {{ links }} AS links
JOIN {{ parents }} AS one ON one.id = links.source
JOIN {{ parents }} AS other ON other.id = links.target
WHERE one.parent <> other.parent
GROUP BY 1, 2;

-- name: forest (by hashing)
-- The hooks of all rounds, and a link from node 0 to each root.
SELECT
    id,
    CAST(ends >> 32 AS integer) AS source,
    CAST(ends & {{ 2 ** 32 - 1 }} AS integer) AS target
FROM {{ union_all(hooks) }} AS hooks
UNION ALL
SELECT id, 0, id FROM {{ roots }} WHERE id = parent;

-- name: tour
-- A link's two arcs are id and -id, and an arc's parent is the next one. After arriving at a node,
-- the tour leaves by the next link around it. It ends after the last link around node 0.
SELECT
    -leaving AS id,
    coalesce(
        lead(leaving) OVER around,
        CASE WHEN node = 0 THEN -leaving ELSE first_value(leaving) OVER around END
    ) AS parent
FROM (
    SELECT id AS leaving, source AS node FROM {{ forest }}
    UNION ALL
    SELECT -id, target FROM {{ forest }}
) AS arcs
WINDOW around AS (PARTITION BY node ORDER BY leaving);

-- name: subtrees (partition by forest.id)
-- An arc's place is its steps to the end. The tour goes down a link before it comes up, so the
-- arc with the lower place leaves the child. That place is the child's own.
SELECT
    CASE WHEN forth.depth < back.depth THEN source ELSE target END AS id,
    CASE WHEN forth.depth < back.depth THEN target ELSE source END AS parent,
    least(forth.depth, back.depth) AS first_place,
    greatest(forth.depth, back.depth) AS last_place,
    (abs(forth.depth - back.depth) + 1) >> 1 AS size
FROM {{ forest }} AS forest
JOIN {{ arcs }} AS forth ON forth.id = forest.id
JOIN {{ arcs }} AS back ON back.id = -forest.id;

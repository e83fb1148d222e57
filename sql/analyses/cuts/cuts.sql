-- Cut nodes and bridges, from the blocks (biconnected components) of Tarjan and Vishkin (1985).
--
-- forest.sql gives a spanning forest in which each subtree is a range of places. Let a node stand
-- for the link to its parent. Two such links are on a cycle, and so in one block, if
--
-- 1. their nodes are linked, and neither is an ancestor of the other; or
-- 2. one node is the other's child, and a link leads from the child's subtree out of the parent's.
--
-- The blocks are the components of those pairs. The second rule needs the least and the greatest
-- place that a subtree links to, which a segment tree gives. No step depends on the diameter.
--
--     layer ← reach;  repeat layer ← widen;  spans;  pairs ← across + escaping
--     blocks ← the components of pairs;  branches;  cut_nodes;  bridges

-- name: reach (partition by hand)
-- The lowest and highest place among each node's neighbours. These are the segment tree's leaves.
SELECT 0 AS height, first_place AS span, low, high
FROM (
    SELECT edge.target AS id, min(first_place) AS low, max(first_place) AS high
    FROM {{ edges }} AS edge
    JOIN {{ subtrees }} AS neighbor ON neighbor.id = edge.source
    WHERE {{ in_partition('edge.target') }}
    GROUP BY edge.target
) AS reached
JOIN {{ subtrees }} AS own USING (id);

-- name: widen
-- A span of height h covers the places p for which p >> h is its number.
SELECT height + 1 AS height, span >> 1 AS span, min(low) AS low, max(high) AS high
FROM {{ layer }}
GROUP BY 1, 2;

-- name: spans
SELECT * FROM {{ union_all(layers) }} AS layers;

-- name: across (partition by links.source)
SELECT source, target
FROM {{ links }} AS links
JOIN {{ subtrees }} AS one ON one.id = links.source
JOIN {{ subtrees }} AS other ON other.id = links.target
WHERE one.last_place < other.first_place OR other.last_place < one.first_place;

-- name: escaping (partition by children.id, by hashing)
-- At each height, take the first and the last span that lie wholly within a subtree. Together
-- they cover it. `children` is `subtrees` again.
SELECT DISTINCT child.id AS source, child.parent AS target
FROM (
    SELECT
        id,
        parent,
        height,
        (first_place + (1 << height) - 1) >> height AS first_span,
        (last_place >> height) - 1 AS last_span
    FROM {{ children }} AS children
    JOIN (SELECT DISTINCT height FROM {{ spans }}) AS heights
        ON (last_place - first_place) >> height > 0
) AS child
CROSS JOIN (SELECT TRUE AS is_first UNION ALL SELECT FALSE) AS sides
JOIN {{ spans }} AS spans ON spans.height = child.height
    AND spans.span = CASE WHEN is_first THEN first_span ELSE last_span END
JOIN {{ subtrees }} AS above ON above.id = child.parent
WHERE first_span <= last_span AND (low < above.first_place OR high > above.last_place);

-- name: branches (partition by id)
-- The nodes whose subtrees lose the way up without their parents, and the sizes of their
-- components. A node that is in no pair has no `block`, since its link is one by itself.
SELECT child.id, child.parent, child.size, own.parent AS block, whole.size AS component_size
FROM {{ subtrees }} AS child
LEFT JOIN {{ blocks }} AS own ON own.id = child.id
LEFT JOIN {{ blocks }} AS above ON above.id = child.parent
JOIN {{ roots }} AS roots ON roots.id = child.id
JOIN {{ subtrees }} AS whole ON whole.id = roots.parent
WHERE child.parent <> 0 AND coalesce(own.parent <> above.parent, TRUE);

-- name: cut_nodes (partition by id)
-- Without a node, its branches in each block form a piece, and so does any rest of its component.
SELECT
    id,
    CAST(least(others - max(size), sum(size)) AS bigint) AS cut_off,
    count(*) + CASE WHEN sum(size) < others THEN 1 ELSE 0 END AS pieces
FROM (
    SELECT parent AS id, component_size - 1 AS others, sum(size) AS size
    FROM {{ branches }} AS branches
    GROUP BY parent, component_size, coalesce(block, branches.id)
) AS below
GROUP BY id, others
HAVING max(size) < others;

-- name: bridges
SELECT
    least(id, parent) AS source,
    greatest(id, parent) AS target,
    CAST(least(size, component_size - size) AS bigint) AS cut_off
FROM {{ branches }}
WHERE block IS NULL;

-- name: most_cut_off
SELECT coalesce(max(cut_off), 0) FROM {{ cut_nodes }};

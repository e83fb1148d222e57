-- Each node's depth in a forest, by pointer jumping (Wyllie, 1979). A list is a forest too.
--
-- A row says that a node is `depth` steps below `above`. Each round doubles how far that reaches,
-- until it is the root, so the rounds are log₂ of the greatest depth.
--
--     pointers ← start;  repeat pointers ← jump

-- name: start
-- A root is its own parent.
SELECT id, parent AS above, CASE WHEN parent = id THEN 0 ELSE 1 END AS depth
FROM {{ parents }} AS parents;

-- name: jump (partition by hand)
SELECT own.id, next.above, own.depth + next.depth AS depth
FROM {{ pointers }} AS own
JOIN {{ pointers }} AS next ON next.id = own.above
WHERE {{ in_partition('abs(own.id)') }};

-- name: deepest
SELECT coalesce(max(depth), 0) FROM {{ pointers }};

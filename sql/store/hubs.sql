-- A node of degree d makes d (d - 1) / 2 pairs of nodes that share a neighbour.

-- name: degree_counts
SELECT neighbors, count(*) FROM {{ degrees }} AS degrees GROUP BY neighbors ORDER BY neighbors;

-- name: largest
SELECT node, neighbors
FROM {{ degrees }} AS degrees
JOIN {{ nodes }} AS nodes USING (id)
WHERE neighbors > {{ above }}
ORDER BY neighbors DESC, id
LIMIT {{ limit }};

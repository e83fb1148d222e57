-- A speed-up of packed.sql. A hub's estimate is costly, and would fall in every round while its
-- neighbours' do. So nodes join in bands of rising degree, each once the lower ones have calmed.

-- name: degree_counts
SELECT neighbors, count(*) FROM {{ degrees }} GROUP BY neighbors ORDER BY neighbors;

-- name: with_band
SELECT id FROM {{ affected }}
UNION
SELECT id FROM {{ degrees }} WHERE neighbors > {{ above }} AND neighbors <= {{ up_to }};

-- name: volume
-- How many links the nodes that fell have.
SELECT coalesce(sum(neighbors), 0) FROM {{ changed }} AS changed JOIN {{ degrees }} USING (id);

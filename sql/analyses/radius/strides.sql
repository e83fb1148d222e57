-- name: two_step_paths
-- How many links there are, and how many paths of two.
SELECT sum(links), sum(links * links)
FROM (SELECT {{ as_double('count(*)') }} AS links FROM {{ links }} GROUP BY source) AS degrees;

-- name: longer_links
-- The pairs that two links join, and one does not. In order, each node's union stays in the cache.
SELECT one.source, other.target
FROM {{ links }} AS one
JOIN {{ links }} AS other ON other.source = one.target
WHERE one.source <> other.target AND {{ in_part('other.target') }}
EXCEPT
SELECT source, target FROM {{ links }} WHERE {{ in_part('target') }}
ORDER BY target;

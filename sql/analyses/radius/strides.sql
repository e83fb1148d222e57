-- A speed-up of radius.sql: several hops in one round, for graphs that are hundreds of hops across.
--
-- Whatever is within h + s hops of a node is within h of it, or of a node that is s hops away. On
-- a road network few nodes are, so a round along those longer links costs little more than a hop.

-- name: two_step_paths
-- How many links there are, and how many paths of two.
SELECT sum(links), sum(links * links)
FROM (SELECT CAST(count(*) AS {{ DOUBLE }}) AS links FROM {{ links }} GROUP BY source) AS degrees;

-- name: longer_links (partition by target, second.target)
-- The pairs that two links join, and one does not. `first` and `second` are the same links. In
-- order of target, each node's union stays in the processor's cache.
SELECT one.source, other.target
FROM {{ first }} AS one
JOIN {{ second }} AS other ON other.source = one.target
WHERE one.source <> other.target
EXCEPT
SELECT source, target FROM {{ second }}
ORDER BY target;

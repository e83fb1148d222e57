-- A speed-up of two statements of blocks.sql on PostgreSQL, for a graph with no directions. There
-- the nodes' lists of neighbours have their ends already.

-- name: counted
SELECT source AS id, CAST(source AS bigint) * 2 AS node, neighbors AS degree FROM {{ ends }};

-- name: neighbors
SELECT own.*, unnest(targets) AS other_id, CAST(unnest(targets) AS bigint) * 2 AS other
FROM {{ nodes }} AS own
JOIN {{ ends }} AS lists ON lists.source = own.id;

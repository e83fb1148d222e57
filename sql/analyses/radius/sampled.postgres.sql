-- PostgreSQL's override of sampled.sql. Here `edges` has one array of targets for each source.

-- name: sent
-- The fence keeps the planner from reading all the lists in every hop.
SELECT lane, unnest(targets) AS id, size, bits
FROM {{ changed }} AS sender
CROSS JOIN LATERAL (SELECT targets FROM {{ edges }} WHERE source = sender.id OFFSET 0) AS lists;

-- How a graph grew (Leskovec, Kleinberg and Faloutsos, 2005; McGlohon et al., 2008).
--
-- Real graphs densify, with edges growing as a power above 1 of nodes. Their diameter peaks at the
-- gelling point, when the parts join into a giant component, and shrinks after it. Each snapshot
-- becomes a graph of its own, on which components and radius run.

-- name: span
SELECT min(time), max(time), count(*) - count(time) FROM {{ edges }};

-- name: times
SELECT DISTINCT time FROM {{ edges }} WHERE time IS NOT NULL LIMIT {{ most }};

-- name: count
SELECT count(*) FROM {{ edges }} WHERE time <= {{ time }};

-- name: edges (partition by source)
SELECT source, target, weight FROM {{ edges }} WHERE time <= {{ time }};

-- name: nodes
-- Those that have an edge by then.
SELECT source AS id FROM {{ edges }} UNION SELECT target FROM {{ edges }};

-- name: span
SELECT min(time), max(time), count(*) - count(time) FROM {{ edges }};

-- name: times
SELECT DISTINCT time FROM {{ edges }} WHERE time IS NOT NULL LIMIT {{ most }};

-- name: count
SELECT count(*) FROM {{ edges }} WHERE time <= {{ time }};

-- name: until
SELECT source, target, weight FROM {{ edges }} WHERE time <= {{ time }} AND {{ in_part('source') }};

-- name: renumbered
SELECT one.id AS source, other.id AS target, weight
FROM {{ edges }} AS edges
JOIN {{ nodes }} AS one ON one.node = edges.source
JOIN {{ nodes }} AS other ON other.node = edges.target;

-- name: loops
SELECT count(*) FROM {{ edges }} WHERE source = target;

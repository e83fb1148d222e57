-- Each egonet's top eigenvalue, by power iteration on all egonets at once. Rows are keyed by the
-- egonet's centre, `ego`, and an egonet leaves when it has converged.
--
--     matrices;  vectors ← start;  repeat  images ← multiply;  estimates;  vectors ← next_vectors

-- name: matrices (partition by links.source, triangles.*)
-- Every egonet's matrix, with the egonet's whole weight as the unit.
WITH sides AS (
    SELECT source AS ego, source AS one, target AS other, weight FROM {{ links }} AS links
    UNION ALL
    SELECT target, source, target, weight FROM {{ links }} AS links
    UNION ALL
    SELECT
        CASE corner WHEN 1 THEN a WHEN 2 THEN b ELSE c END,
        CASE corner WHEN 1 THEN b ELSE a END,
        CASE corner WHEN 3 THEN b ELSE c END,
        CASE corner WHEN 1 THEN bc WHEN 2 THEN ac ELSE ab END
    FROM {{ triangles }} AS triangles
    CROSS JOIN (VALUES (1), (2), (3)) AS corners (corner)
)

SELECT
    ego,
    CASE direction WHEN 1 THEN one ELSE other END AS source,
    CASE direction WHEN 1 THEN other ELSE one END AS target,
    {{ ratio('sides.weight', 'egonets.weight') }} AS weight
FROM sides
JOIN {{ egonets }} AS egonets ON egonets.id = sides.ego
CROSS JOIN (VALUES (1), (2)) AS directions (direction)
WHERE sides.weight > 0;

-- name: start (partition by ego)
-- The root of each member's strength is already the eigenvector of a star, and of a clique.
SELECT ego, source AS id, sqrt(sum(weight) / 2) AS value FROM {{ matrices }} GROUP BY ego, source;

-- name: multiply (partition by ego, matrices.ego, vectors.ego)
SELECT ego, id, value, image
FROM (
    SELECT edge.ego, edge.target AS id, sum(edge.weight * sender.value) {{ FLUSH }} AS image
    FROM {{ matrices }} AS edge
    JOIN {{ vectors }} AS sender ON sender.ego = edge.ego AND sender.id = edge.source
    GROUP BY edge.ego, edge.target
) AS received
JOIN {{ vectors }} AS own USING (ego, id);

-- name: estimates (partition by ego)
-- For unit vectors, x'Ax is the estimate, and |Ax|^2 - (x'Ax)^2 the squared residual.
SELECT ego, estimate, square, square - estimate * estimate <= {{ tolerance }} * square AS converged
FROM (
    SELECT ego, sum(value * image) AS estimate, sum(image * image) AS square
    FROM {{ images }}
    GROUP BY ego
) AS sums;

-- name: finished
SELECT ego AS id, estimate FROM {{ estimates }} WHERE converged OR {{ is_last_step }};

-- name: next_vectors (partition by ego)
-- Shifting by a third of the estimate keeps a star's negative eigenvalue from competing.
SELECT
    ego,
    id,
    (image + estimate / 3 * value) / sqrt(square + estimate * estimate * 7 / 9) {{ FLUSH }} AS value
FROM {{ images }} AS images
JOIN {{ estimates }} AS estimates USING (ego)
WHERE NOT converged;

-- name: unfinished (partition by ego)
SELECT * FROM {{ matrices }} WHERE ego IN (SELECT ego FROM {{ estimates }} WHERE NOT converged);

-- name: result (partition by id)
SELECT egonets.*, coalesce(estimate, 0) * weight AS eigenvalue
FROM {{ egonets }} AS egonets
LEFT JOIN {{ values }} AS found USING (id);

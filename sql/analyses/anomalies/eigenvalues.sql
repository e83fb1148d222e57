-- name: ego_entries
-- Every egonet's matrix, with the egonet's whole weight as the unit.
WITH sides AS (
    -- Spokes, and the far sides of triangles.
    SELECT source AS ego, source AS one, target AS other, weight FROM {{ links }} AS links
    WHERE {{ in_part('source') }}
    UNION ALL
    SELECT target, source, target, weight FROM {{ links }} AS links
    WHERE {{ in_part('source') }}
    UNION ALL
    SELECT
        CASE corner WHEN 1 THEN a WHEN 2 THEN b ELSE c END,
        CASE corner WHEN 1 THEN b ELSE a END,
        CASE corner WHEN 3 THEN b ELSE c END,
        CASE corner WHEN 1 THEN bc WHEN 2 THEN ac ELSE ab END
    FROM {{ listed }} AS listed
    CROSS JOIN (VALUES (1), (2), (3)) AS corners (corner)
)

SELECT
    ego,
    CASE way WHEN 1 THEN one ELSE other END AS source,
    CASE way WHEN 1 THEN other ELSE one END AS target,
    {{ ratio('sides.weight', 'egonets.weight') }} AS weight
FROM sides
JOIN {{ egonets }} AS egonets ON egonets.id = sides.ego
CROSS JOIN (VALUES (1), (2)) AS ways (way)
WHERE sides.weight > 0;

-- name: ego_start
-- The root of each member's strength is already the eigenvector of a star, and of a clique.
SELECT ego, source AS id, sqrt(sum(weight) / 2) AS value
FROM {{ entries }}
WHERE {{ in_part('ego') }}
GROUP BY ego, source;

-- name: no_values
SELECT 0 AS id, {{ as_double(0) }} AS estimate WHERE FALSE;

-- name: ego_multiply
SELECT ego, id, value, image
FROM (
    SELECT edge.ego, edge.target AS id, {{ flushed('sum(edge.weight * sender.value)') }} AS image
    FROM {{ entries }} AS edge
    JOIN {{ vectors }} AS sender ON sender.ego = edge.ego AND sender.id = edge.source
    WHERE {{ in_part('edge.ego') }} AND {{ in_part('sender.ego') }}
    GROUP BY edge.ego, edge.target
) AS received
JOIN {{ vectors }} AS own USING (ego, id)
WHERE {{ in_part('own.ego') }};

-- name: ego_estimates
-- For unit vectors, x'Ax is the estimate, and |Ax|^2 - (x'Ax)^2 the squared residual.
SELECT ego, estimate, square, square - estimate * estimate <= {{ tolerance }} * square AS settled
FROM (
    SELECT ego, sum(value * image) AS estimate, sum(image * image) AS square
    FROM {{ images }}
    WHERE {{ in_part('ego') }}
    GROUP BY ego
) AS sums;

-- name: ego_settled
SELECT ego AS id, estimate FROM {{ estimates }} {% if not everyone %}WHERE settled{% endif %};

-- name: ego_next
-- Shifting by a third of the estimate keeps a star's negative eigenvalue from competing.
SELECT
    ego,
    id,
    {{ flushed('(image + estimate / 3 * value) / sqrt(square + estimate * estimate * 7 / 9)') }}
    AS value
FROM {{ images }} AS images
JOIN {{ estimates }} AS estimates USING (ego)
WHERE NOT settled AND {{ in_part('ego') }};

-- name: ego_trim
SELECT *
FROM {{ entries }}
WHERE ego IN (SELECT ego FROM {{ estimates }} WHERE NOT settled) AND {{ in_part('ego') }};

-- name: with_eigenvalues
SELECT egonets.*, coalesce(estimate, 0) * weight AS eigenvalue
FROM {{ egonets }} AS egonets
LEFT JOIN {{ values }} AS found USING (id)
WHERE {{ in_part('id') }};

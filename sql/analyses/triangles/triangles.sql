-- name: oriented
-- Each link, from its end with fewer neighbours. In a tie it stays as it is, from the lower id.
SELECT
    CASE WHEN one.neighbors <= other.neighbors THEN source ELSE target END AS source,
    CASE WHEN one.neighbors <= other.neighbors THEN target ELSE source END AS target
    {% if weighted %}, weight{% endif %}
FROM {{ links }} AS links
JOIN {{ neighbors }} AS one ON one.id = links.source
JOIN {{ neighbors }} AS other ON other.id = links.target
WHERE {{ in_part('links.source') }};

-- name: listed
-- A path a -> b -> c, closed by a -> c.
SELECT
    {% if weighted %}ab.weight AS ab, ac.weight AS ac, bc.weight AS bc,{% endif %}
    ab.source AS a,
    ab.target AS b,
    bc.target AS c
FROM {{ lists }} AS ab
JOIN {{ onward }} AS bc ON bc.source = ab.target
JOIN {{ lists }} AS ac ON ac.source = ab.source AND ac.target = bc.target
WHERE {{ in_part('ab.source') }} AND {{ in_part('ac.source') }};

-- name: corners
-- Each triangle counts at its three corners, in one pass.
SELECT
    coalesce(a, b, c) AS id,
    {% if weighted %}
    CASE WHEN a IS NOT NULL THEN sum(bc) WHEN b IS NOT NULL THEN sum(ac) ELSE sum(ab) END
        AS far_weight,
    {% endif %}
    count(*) AS triangles
FROM {{ listed }} AS listed
GROUP BY GROUPING SETS ((a), (b), (c));

-- name: add_up
SELECT id, CAST(sum(triangles) AS bigint) AS triangles
FROM (
    {% call(table) each(counts, ' UNION ALL ') %}SELECT id, triangles FROM {{ table }}{% endcall %}
) AS counts
WHERE {{ in_part('id') }}
GROUP BY id;

-- name: spectral
-- A node's triangles are half its closed walks of length 3: the sum of lambda^3 v^2 / 2.
SELECT id, ({% call(column) each(cubes | list, ' + ') %}
    {{ cubes[column] }} * {{ column | name }} * {{ column | name }}
{% endcall %}) / 2 AS triangles
FROM {{ vectors }} AS vectors;

-- name: clustering
-- An estimate may fall outside the range of a share.
SELECT
    id,
    coalesce(triangles, 0) AS triangles,
    CASE
        WHEN neighbors < 2 THEN 0
        ELSE least(greatest(
            2 * coalesce(triangles, 0) / ({{ as_double('neighbors') }} * (neighbors - 1)), 0
        ), 1)
    END AS clustering
FROM {{ neighbors }} AS degrees
LEFT JOIN {{ counts }} AS counts USING (id)
WHERE {{ in_part('id') }};

-- name: summary
SELECT
    sum(triangles),
    avg(clustering),
    (SELECT sum({{ as_double('neighbors') }} * (neighbors - 1)) / 2 FROM {{ neighbors }})
FROM {{ rows }};

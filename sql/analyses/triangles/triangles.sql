-- Triangles and clustering (Schank and Wagner, 2005).
--
-- Each link is turned towards its end of higher degree. Then no node has more than √(2m) links
-- out, and every triangle is found once, from its lowest corner.
--
--     oriented ← orient;  counts ← add_up(corners(triangles));  rows ← clustering;  summary

-- name: orient (partition by links.source)
-- In a tie a link stays as it is, from the lower id.
SELECT
    CASE WHEN one.neighbors <= other.neighbors THEN source ELSE target END AS source,
    CASE WHEN one.neighbors <= other.neighbors THEN target ELSE source END AS target
    {% if weighted %}, weight{% endif %}
FROM {{ links }} AS links
JOIN {{ degrees }} AS one ON one.id = links.source
JOIN {{ degrees }} AS other ON other.id = links.target;

-- name: triangles
-- A path a -> b -> c, closed by a -> c. `onward` is `oriented`, less what hubs.sql counts.
SELECT
    {% if weighted %}ab.weight AS ab, ac.weight AS ac, bc.weight AS bc,{% endif %}
    ab.source AS a,
    ab.target AS b,
    bc.target AS c
FROM {{ oriented }} AS ab
JOIN {{ onward }} AS bc ON bc.source = ab.target
JOIN {{ oriented }} AS ac ON ac.source = ab.source AND ac.target = bc.target;

-- name: corners (partition by triangles.*)
-- Each triangle counts at its three corners, in one pass. A node may get several rows.
SELECT
    coalesce(a, b, c) AS id,
    {% if weighted %}
    CASE WHEN a IS NOT NULL THEN sum(bc) WHEN b IS NOT NULL THEN sum(ac) ELSE sum(ab) END
        AS far_weight,
    {% endif %}
    count(*) AS triangles
FROM {{ triangles }} AS triangles
GROUP BY GROUPING SETS ((a), (b), (c));

-- name: add_up (partition by id)
SELECT id, CAST(sum(triangles) AS bigint) AS triangles
FROM (
    {% call(table) each(counts, ' UNION ALL ') %}SELECT id, triangles FROM {{ table }}{% endcall %}
) AS counts
GROUP BY id;

-- name: spectral
-- Instead of all the above, an estimate (Tsourakakis, 2008). A node's triangles are half its closed
-- walks of length 3: the sum of lambda^3 v^2 / 2.
SELECT id, ({% call(column) each(cubes, ' + ') %}
    {{ cubes[column] }} * {{ column | name }} * {{ column | name }}
{% endcall %}) / 2 AS triangles
FROM {{ vectors }} AS vectors;

-- name: clustering (partition by id)
-- An estimate may fall outside the range of a share.
SELECT
    id,
    coalesce(triangles, 0) AS triangles,
    CASE
        WHEN neighbors < 2 THEN 0
        ELSE least(greatest(
            2 * coalesce(triangles, 0) / (CAST(neighbors AS {{ DOUBLE }}) * (neighbors - 1)), 0
        ), 1)
    END AS clustering
FROM {{ degrees }} AS degrees
LEFT JOIN {{ counts }} AS counts USING (id);

-- name: summary
SELECT
    sum(triangles),
    avg(clustering),
    (SELECT sum(CAST(neighbors AS {{ DOUBLE }}) * (neighbors - 1)) / 2 FROM {{ degrees }})
FROM {{ rows }};

-- What the report needs of the results of radius.

-- name: giant_radii
SELECT radii.radius, count(*)
FROM {{ radii }} AS radii
JOIN {{ members }} AS members ON members.node = radii.node
JOIN (
    SELECT component FROM {{ members }} GROUP BY component ORDER BY count(*) DESC LIMIT 1
) AS giant ON giant.component = members.component
GROUP BY radii.radius;

-- name: whiskers
-- The giant component's most remote nodes.
SELECT nodes.node
FROM {{ radii }} AS radii
JOIN {{ members }} AS members ON members.node = radii.node
JOIN (
    SELECT component FROM {{ members }} GROUP BY component ORDER BY count(*) DESC LIMIT 1
) AS giant ON giant.component = members.component
JOIN {{ nodes }} AS nodes ON nodes.node = radii.node
WHERE radii.radius >= {{ far }}
ORDER BY radii.radius DESC, nodes.id
LIMIT {{ limit }};

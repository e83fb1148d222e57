-- What the report needs of the results of triangles.

-- name: triangles
-- An estimate below a half counts as no triangle.
SELECT x, y FROM {{ points }} AS points WHERE 2 * y >= 1;

-- name: triangle_points (partition by nodes.id, degrees.id)
SELECT
    nodes.id,
    nodes.node,
    degrees.neighbors,
    counts.triangles,
    counts.clustering,
    ln(CAST(greatest(degrees.neighbors, 1) AS {{ DOUBLE }})) AS x,
    ln(CAST(counts.triangles + 1 AS {{ DOUBLE }})) AS y
FROM {{ triangles }} AS counts
JOIN {{ nodes }} AS nodes ON nodes.node = counts.node
JOIN {{ degrees }} AS degrees ON degrees.id = nodes.id
WHERE degrees.neighbors >= 3;

-- name: triangle_cells
-- Three bins of degree to each factor of e, cut finely enough to read their medians off.
SELECT across, avg(x) AS x, avg(y) AS y, count(*) AS nodes
FROM (SELECT x, y, floor(x * 3) AS across, floor(y * 10) AS up FROM {{ points }} AS points) AS cells
GROUP BY across, up
ORDER BY across, up;

-- name: triangle_residuals
-- Each node's distance from the trend, on the side of too `many` or too few.
SELECT *, neighbors AS size,
    {% if many %}y - greatest(trend, 0){% else %}trend - y{% endif %} AS value
FROM (SELECT points.*, {{ intercept }} + {{ slope }} * x AS trend
    FROM {{ points }} AS points) AS fitted;

-- name: triangle_outliers
-- The farthest, and how many there are in all. The window sees only those.
SELECT node, neighbors, triangles, trend, surprise, count(*) OVER () AS outliers
FROM {{ residuals }} AS residuals
WHERE value >= ln(CAST({{ factor }} AS {{ DOUBLE }})) AND neighbors >= {{ least_degree }}
    {% if many %}AND clustering >= {{ least_clustering }}
    {% else %}
    AND trend >= ln(CAST({{ least_expected }} AS {{ DOUBLE }}))
    AND surprise >= {{ least_surprise }}
    {% endif %}
ORDER BY value DESC, id
LIMIT {{ limit }};

-- Lists of triangles and cliques.

-- name: sort_rows
-- Each row's ids in rising order. `places` names a column for how many of them are below each.
SELECT {% for sorted in places %}{% if not loop.first %},{% endif %}
    CASE {{ loop.index0 }}
        {% for column, place in places.items() %}WHEN {{ place }} THEN {{ column }} {% endfor %}
    END AS {{ sorted }}
{% endfor %}
FROM (
    SELECT * {% for column, place in places.items() %}
        , 0 {% for other in places if other != column %}
        + CAST({{ other }} < {{ column }} AS integer)
        {% endfor %} AS {{ place }}
    {% endfor %}
    FROM {{ sets }} AS sets {{ FENCE }}
) AS placed;

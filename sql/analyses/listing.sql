-- name: rising
-- Each row's ids in rising order: an id's place is the number of those that are smaller.
SELECT
{% call(place) each(range(columns | length)) %}
    CASE {{ place }}
        {% for column in columns %}
        WHEN {{ (column ~ '_place') | name }} THEN {{ column | name }}
        {% endfor %}
    END AS {{ columns[place] | name }}
{% endcall %}
FROM (
    SELECT *
    {% for column in columns %}
        , 0
        {% for other in columns if other != column %}
        + CAST({{ other | name }} < {{ column | name }} AS integer)
        {% endfor %}
        AS {{ (column ~ '_place') | name }}
    {% endfor %}
    FROM {{ sets }} AS sets
    {{ FENCE }}
) AS placed;

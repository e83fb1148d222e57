-- The first row of each listed node, under the user's own names.
SELECT
    node
    {% for name in names %}, attribute{{ loop.index0 }} AS {{ name | name }}{% endfor %}
FROM (
    SELECT *, row_number() OVER (PARTITION BY node ORDER BY place) AS occurrence
    FROM {{ rows }} AS listed
) AS numbered
WHERE occurrence = 1

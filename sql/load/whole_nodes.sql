-- A list of nodes whose ids a data frame wrote as 7.0, with integers in their place.
SELECT
    CAST(split_part(node, '.', 1) AS bigint) AS node
    {% for column in others %}, {{ column | name }}{% endfor %}
FROM {{ rows }} AS listed

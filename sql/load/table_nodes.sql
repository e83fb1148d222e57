-- A user's table of nodes, with its id first.
SELECT
    {{ node }} AS node,
    0 AS place
    {% for column in attributes %}, {{ column }} AS attribute{{ loop.index0 }}{% endfor %}
FROM {{ relation }} AS given ({{ listed(aliases) }})
WHERE {{ node }} IS NOT NULL

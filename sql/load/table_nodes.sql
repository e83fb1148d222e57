-- A user's table of nodes, with its id first. A type that gm may not store becomes text.
{% macro column(at) %}
{{ aliases[at] if columns[at].is_storable else spelled(aliases[at], columns[at]) }}
{% endmacro %}
SELECT
    {{ column(node) }} AS node,
    0 AS place
    {% for at in attributes %}, {{ column(at) }} AS attribute{{ loop.index0 }}{% endfor %}
FROM {{ relation }} AS given ({{ listed(aliases) }})
WHERE {{ aliases[node] }} IS NOT NULL

-- The same rows with their labels as text, each behind the prefix of its column.
SELECT
    {% call(column) each(prefixes | list) %}
    {{ prefixes[column] }} || CAST({{ column | name }} AS {{ TEXT }}) AS {{ column | name }}
    {% endcall %}
    {% for column in others %}, {{ column | name }}{% endfor %}
FROM {{ rows }} AS labelled

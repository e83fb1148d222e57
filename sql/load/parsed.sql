-- The lines, with the number that the driver read from each text of one column.
SELECT
    {% call(column) each(columns) %}
    {% if column == role %}{{ unless_missing('number') }}{% else %}{{ column | name }}{% endif %}
        AS {{ column | name }}
    {% endcall %}
FROM {{ lines }}
LEFT JOIN {{ numbers }} ON written = {{ role | name }}

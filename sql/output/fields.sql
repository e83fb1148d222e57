-- Ordered rows as text, with each run of columns joined by commas. NULL is empty.
SELECT
{% call(index) each(range(runs | length)) %}
    {% call(column) each(runs[index], " || ',' || ") %}
    coalesce({{ spelled(column.name | name, column) }}, '')
    {% endcall %} AS field{{ index + 1 }}
{% endcall %}
FROM {{ rows }} AS ordered

{#
    One node's value in a table with a row for every node, found by subscript. The column is
    packed once for the statement, in as many arrays as it needs: one holds at most 1 GB.
#}
{% macro packed(table, column, id, nodes, most=100000000) -%}
{% if nodes > most %}CASE{% endif %}
{% for before in range(0, nodes, most) %}
    {% if nodes > most %}WHEN {{ id | code }} <= {{ before + most }} THEN{% endif %}
    (ARRAY(
        SELECT {{ column | name }} FROM {{ table }} AS packed
        WHERE packed.id BETWEEN {{ before + 1 }} AND {{ before + most }}
        ORDER BY packed.id
    ))[{{ id | code }}{% if before %} - {{ before }}{% endif %}]
{% endfor %}
{% if nodes > most %}END{% endif %}
{%- endmacro %}

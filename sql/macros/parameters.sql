{# `rows`, with a column for each of the program's parameters. #}
{% macro with_parameters(rows, program) -%}
(
    SELECT *
        {% for name, value in program.parameters.items() %}
        , {{ value }} AS {{ name | name }}
        {% endfor %}
    FROM {{ rows }} AS given
)
{%- endmacro %}

{# PostgreSQL's override of sketches.sql, where a sketch is one bit string. #}

{# The body's rows, with each string of `filled` set from its first set bit on, by doubling. #}
{% macro fill(columns, words) -%}
{% set shifts = (32, 16, 8, 4, 2, 1) | select('lt', words) | list %}
{% for shift in shifts %}
(SELECT {{ columns | code }}, filled | (filled >> {{ shift * 64 }}) AS filled FROM
{% endfor %}
({{ caller() }})
{% for _ in shifts %} AS narrower OFFSET 0){% endfor %}
{%- endmacro %}

{% macro with_own_sketch(rows, words, seed) -%}
(
    SELECT id, component, size, coins & ~filled AS bits
    FROM {% call fill('id, component, size, coins', words) %}
        SELECT id, component, size, coins, coins >> 64 AS filled
        FROM (
            SELECT *, {% call(j) each(range(words), ' || ') %}
                CAST({{ random_bits('CAST(id AS bigint) * 64 + ' ~ j, seed) }} AS bit(64))
            {% endcall %} AS coins
            FROM {{ rows }} AS nodes
            OFFSET 0
        ) AS tossed
    {% endcall %} AS first_heads
)
{%- endmacro %}

{% macro with_depth(rows, columns, words) -%}
(
    SELECT {{ columns | code }}, bits, {{ words * 64 }} - bit_count(filled) AS depth
    FROM {% call fill(columns ~ ', bits', words) %}
        SELECT {{ columns | code }}, bits, ~bits AS filled FROM {{ rows }} AS sketched OFFSET 0
    {% endcall %} AS from_first_gap
)
{%- endmacro %}

{% macro cut_at_gaps(rows, columns, words) -%}
(
    SELECT {{ columns | code }}, ~filled AS bits
    FROM {% call fill(columns, words) %}
        SELECT {{ columns | code }}, ~bits AS filled FROM {{ rows }} AS sketched OFFSET 0
    {% endcall %} AS from_first_gap
)
{%- endmacro %}

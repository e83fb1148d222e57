{#
    A set of bits, `words` times 64 long. In PostgreSQL it is one bit string, in the column `bits`.

    In a sketch, word j holds bit j of all 64 Flajolet-Martin strings.
#}

{% macro columns(table, words) %}{{ table | code }}.bits{% endmacro %}

{% macro union_of_all(table, words) %}bit_or({{ table | code }}.bits) AS bits{% endmacro %}

{% macro union_of(one, other, words) %}
{{ one | code }}.bits | {{ other | code }}.bits AS bits
{% endmacro %}

{% macro adds_to(one, other, words) -%}
({{ one | code }}.bits | {{ other | code }}.bits) <> {{ other | code }}.bits
{%- endmacro %}

{% macro size(table, words) %}bit_count({{ table | code }}.bits){% endmacro %}

{% macro size_in_common(one, other, words) -%}
bit_count({{ one | code }}.bits & {{ other | code }}.bits)
{%- endmacro %}

{# An aggregate: the bit at each row's `position`. #}
{% macro set_of_all(position, words) -%}
bit_or(set_bit(CAST(B'0' AS bit({{ words * 64 }})), {{ position | code }}, 1)) AS bits
{%- endmacro %}

{# Only the bit at `position`, or none if that is out of range. #}
{% macro single(position, words) -%}
CAST(B'1' AS bit({{ words * 64 }}))
    >> CASE WHEN {{ position | code }} < 0 THEN {{ words * 64 }} ELSE {{ position | code }} END
    AS bits
{%- endmacro %}

{# The rows of a relation, with `spread` set in each string from its first set bit on. #}
{% macro onward(rows, words, reach=1) -%}
{% if reach >= words %}{{ rows }}{% else %}
{% set wider %}(
    SELECT {{ caller() }}, spread | (spread >> {{ reach * 64 }}) AS spread
    FROM {{ rows }} AS narrower {{ FENCE }}
){% endset %}
{% set kept = caller() %}
{% call onward(wider, words, reach * 2) %}{{ kept }}{% endcall %}
{% endif %}
{%- endmacro %}

{# Each row of `nodes`, with a sketch of itself: a string has bit j with chance 1/2^(j+1). #}
{% macro with_own_sketch(nodes, words, seed) -%}
{% set coins %}(
    SELECT id, component, size, coins, coins >> 64 AS spread
    FROM (
        SELECT *, {% call(word) each(range(words), ' || ') %}
            CAST({{ random_bits('CAST(id AS bigint) * 64 + ' ~ word, seed) }} AS bit(64))
        {% endcall %} AS coins
        FROM {{ nodes }} AS nodes
        {{ FENCE }}
    ) AS tossed
){% endset %}
(
    SELECT id, component, size, coins & ~spread AS bits
    FROM {% call onward(coins, words) %}id, component, size, coins{% endcall %} AS first_heads
)
{%- endmacro %}

{# The rows of a relation, with `depth`: the sum over the strings of the lowest unset bit. #}
{% macro with_depth(rows, kept, words) -%}
{% set gaps %}(
    SELECT {{ kept | code }}, bits, ~bits AS spread FROM {{ rows }} AS sketched {{ FENCE }}
){% endset %}
(
    SELECT {{ kept | code }}, bits, {{ words * 64 }} - bit_count(spread) AS depth
    FROM {% call onward(gaps, words) %}{{ kept | code }}, bits{% endcall %} AS from_first_gap
)
{%- endmacro %}

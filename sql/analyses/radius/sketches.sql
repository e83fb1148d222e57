{#
    Macros for Flajolet-Martin sketches. A sketch is a bitset in which word j holds bit j of all
    64 strings, so that one operation on words works on every string.
#}
{% import "macros/bitsets" as bits %}

{# Each row with a sketch of its id. A string has one bit: the first heads in a run of tosses. #}
{% macro with_own_sketch(rows, words, seed) -%}
(
    SELECT
        id, component, size
        {% for j in range(words) %}
        , coins{{ j }} & (~(0{% for earlier in range(j) %} | coins{{ earlier }}{% endfor %}))
            AS w{{ j }}
        {% endfor %}
    FROM (
        SELECT *, {% call(j) each(range(words)) %}
            {{ random_bits('CAST(id AS bigint) * 64 + ' ~ j, seed) }} AS coins{{ j }}
        {% endcall %}
        FROM {{ rows }} AS nodes
    ) AS tossed
)
{%- endmacro %}

{# Some columns of each row, its sketch, and the sum over the strings of the lowest unset bit. #}
{% macro with_depth(rows, columns, words) -%}
(
    SELECT
        {{ columns | code }},
        {{ bits.columns('sketched', words) }},
        {% call(j) bits.counted(words) %}
            w0{% for later in range(1, j + 1) %} & w{{ later }}{% endfor %}
        {% endcall %} AS depth
    FROM {{ rows }} AS sketched
)
{%- endmacro %}

{# Some columns of each row, and its sketch with each string cut off at its lowest unset bit. #}
{% macro cut_at_gaps(rows, columns, words) -%}
(
    SELECT {{ columns | code }}
        {% for j in range(words) %}
        , w0{% for later in range(1, j + 1) %} & w{{ later }}{% endfor %} AS w{{ j }}
        {% endfor %}
    FROM {{ rows }} AS sketched
)
{%- endmacro %}

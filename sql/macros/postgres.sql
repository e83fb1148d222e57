{# PostgreSQL's wording. Every template can use these. #}

{% set DOUBLE = 'double precision' | code %}
{% set TEXT = 'text' | code %}
{% set TEXT_ARRAY = 'text[]' | code %}

{# Ends a subquery whose columns must be computed once, however often they are used. #}
{% set FENCE = 'OFFSET 0' | code %}

{# Sorts text by code point, whatever the database's locale. #}
{% set BY_CODE_POINT = 'COLLATE "C"' | code %}

{# Numbers rows from 1, in the order in which they are read. #}
{% set ROW_NUMBER = 'row_number() OVER ()' | code %}

{# 64 random bits, fixed by a whole number and a seed. #}
{% macro random_bits(number, seed) -%}
hashint8extended(hashint8extended({{ number | code }}, {{ seed }}), {{ seed }})
{%- endmacro %}

{# A bigint with one bit set, from 0 to 63. #}
{% macro one_bit(position) -%}
(CAST(1 AS bigint) << {{ position | code }})
{%- endmacro %}

{% macro epoch_seconds(time) -%}
CAST(extract(epoch FROM {{ time | code }}) AS double precision)
{%- endmacro %}

{% macro interval_seconds(span) -%}
{{ epoch_seconds(span) }}
{%- endmacro %}

{# Whether the whole of a text fits a regular expression, in syntax that all engines share. #}
{% macro matches(text, pattern) -%}
({{ text | code }} ~ {{ '^(?:' ~ pattern ~ ')$' }})
{%- endmacro %}

{# How many bits of a bigint are set. #}
{% macro bits_set(word) -%}
bit_count(CAST({{ word | code }} AS bit(64)))
{%- endmacro %}

{# The least value of a group. Some types, such as uuid, have an order but no min. #}
{% macro least_value(value, column) -%}
{% if column.kind == 'other' -%}
(array_agg({{ value | code }} ORDER BY {{ value | code }}))[1]
{%- else %}min({{ value | code }}){% endif %}
{%- endmacro %}

{# A zoned time as clocks show it in UTC. #}
{% macro in_utc(time) -%}
timezone('UTC', {{ time | code }})
{%- endmacro %}

{# A value of this type, from a number or from any engine's text for it. A zoned time is in UTC. #}
{% macro restored(value, type) -%}
{% if type == 'timestamptz' %}timezone('UTC', CAST({{ value | code }} AS timestamp))
{%- else -%}
CAST({{ value | code }} AS {{ {'double': DOUBLE, 'tinyint': 'smallint'}.get(type, type) | code }})
{%- endif %}
{%- endmacro %}

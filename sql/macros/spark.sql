{# Spark's wording. See postgres.sql for what each name means. #}

{% set DOUBLE = 'double' | code %}
{% set TEXT = 'string' | code %}
{% set TEXT_ARRAY = 'array<string>' | code %}
{% set FENCE = '' | code %}
{% set BY_CODE_POINT = '' | code %}
{% set ROW_NUMBER = 'row_number() OVER (ORDER BY monotonically_increasing_id())' | code %}

{% macro random_bits(number, seed) -%}
xxhash64(CAST({{ seed }} AS bigint), CAST({{ number | code }} AS bigint))
{%- endmacro %}

{% macro epoch_seconds(time) -%}
CAST(CAST({{ time | code }} AS timestamp) AS double)
{%- endmacro %}

{% macro interval_seconds(span) -%}
CAST(CAST(CAST({{ span | code }} AS INTERVAL SECOND) AS decimal(38, 6)) AS double)
{%- endmacro %}

{% macro one_bit(position) -%}
shiftleft(CAST(1 AS bigint), CAST({{ position | code }} AS integer))
{%- endmacro %}

{% macro matches(text, pattern) -%}
regexp_like({{ text | code }}, {{ '\\A(?:' ~ pattern ~ ')\\z' }})
{%- endmacro %}

{% macro bits_set(word) -%}
CAST(bit_count({{ word | code }}) AS integer)
{%- endmacro %}

{% macro least_value(value, column) -%}
min({{ value | code }})
{%- endmacro %}

{# The session's zone is UTC already. #}
{% macro in_utc(time) -%}
{{ time | code }}
{%- endmacro %}

{# A cast straight to a date would overlook a BC after it, where this one fails. #}
{% macro restored(value, type) -%}
{% set names = {'text': TEXT, 'timestamp': 'timestamp_ntz', 'timestamptz': 'timestamp'} -%}
{% if type == 'bytea' %}unhex(substr({{ value | code }}, 3))
{%- elif type == 'date' %}CAST({{ restored(value, 'timestamp') }} AS date)
{%- else %}CAST({{ value | code }} AS {{ names.get(type, type) | code }}){% endif %}
{%- endmacro %}

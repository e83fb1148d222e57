{# DuckDB's wording. See postgres.sql for what each name means. #}

{% set DOUBLE = 'double' | code %}
{% set TEXT = 'varchar' | code %}
{% set TEXT_ARRAY = 'varchar[]' | code %}
{% set FENCE = '' | code %}
{% set BY_CODE_POINT = '' | code %}
{% set ROW_NUMBER = 'row_number() OVER ()' | code %}

{% macro random_bits(number, seed) -%}
CAST(
    CAST(hash(xor(hash({{ number | code }}), hash({{ seed + 1 }}))) AS hugeint)
        - 9223372036854775808
    AS bigint
)
{%- endmacro %}

{% macro epoch_seconds(time) -%}
epoch({{ time | code }})
{%- endmacro %}

{% macro interval_seconds(span) -%}
epoch({{ span | code }})
{%- endmacro %}

{# Shifting into the sign would be an overflow. #}
{% macro one_bit(position) -%}
CASE
    WHEN {{ position | code }} = 63 THEN ~9223372036854775807
    ELSE CAST(1 AS bigint) << ({{ position | code }})
END
{%- endmacro %}

{% macro matches(text, pattern) -%}
regexp_full_match({{ text | code }}, {{ pattern }})
{%- endmacro %}

{% macro bits_set(word) -%}
CAST(bit_count({{ word | code }}) AS integer)
{%- endmacro %}

{# A name in lower case. DuckDB takes names that differ only in the case of A to Z for the same. #}
{% macro folded(name) -%}
translate({{ name | code }}, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz')
{%- endmacro %}

{% macro least_value(value, column) -%}
min({{ value | code }})
{%- endmacro %}

{% macro in_utc(time) -%}
timezone('UTC', {{ time | code }})
{%- endmacro %}

{# PostgreSQL writes BC last, where DuckDB would overlook it. #}
{% macro restored(value, type) -%}
{% if type == 'bytea' %}unhex(substr({{ value | code }}, 3))
{%- elif type == 'timestamptz' %}timezone('UTC', {{ restored(value, 'timestamp') }})
{%- elif type in ('date', 'timestamp') -%}
CAST(regexp_replace({{ value | code }}, '^(\S+)(.*) BC$', '\1 (BC)\2') AS {{ type | code }})
{%- else %}CAST({{ value | code }} AS {{ type | code }}){% endif %}
{%- endmacro %}

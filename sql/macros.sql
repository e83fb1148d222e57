{# Wording that all engines share. Every template can use these. #}

{#
    PostgreSQL raises an error when a product underflows. So factors are kept at 0 or above about
    1e-100, where any three can be multiplied. Adding and taking away 1e-84 rounds off what is
    smaller, changes nothing above 1e-68, and computes the expression only once.
#}
{% macro flushed(number) -%}
(({{ number | code }}) + {{ 1e-84 }} - {{ 1e-84 }})
{%- endmacro %}

{# A quotient of any two numbers where |top| <= bottom, flushed likewise. #}
{% macro ratio(top, bottom) -%}
CASE
    WHEN {{ top | code }} = 0 THEN 0
    WHEN ln(abs({{ top | code }})) - ln({{ bottom | code }}) < -230 THEN 0
    ELSE {{ top | code }} / {{ bottom | code }}
END
{%- endmacro %}

{% macro as_double(number) -%}
CAST({{ number | code }} AS {{ DOUBLE }})
{%- endmacro %}

{# The driver sends a missing number as infinity. #}
{% macro unless_missing(number) -%}
CASE WHEN {{ number | code }} < {{ 1.7e308 }} THEN {{ number | code }} END
{%- endmacro %}

{# Writes the body for each item, with a separator between. #}
{% macro each(items, separator=', ') -%}
{% for item in items -%}
{{ caller(item) }}{{ (separator if not loop.last else '') | code }}
{%- endfor %}
{%- endmacro %}

{% macro listed(items) -%}
{% call(item) each(items) %}{{ item }}{% endcall %}
{%- endmacro %}

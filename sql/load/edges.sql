-- The stored edges: a row for each arc, or for each pair with source <= target.
-- Without a weight column, each line weighs 1.
{% set amount = ('weight' if 'weight' in measures else 'lines') | code %}

{% macro edge(source, target, weight, length, time) %}
SELECT
    {{ source | code }} AS source,
    {{ target | code }} AS target,
    {{ as_double(weight if weighted else 1) }} AS weight,
    {{ as_double(length if 'weight' in measures or 'length' in measures else 1) }} AS length,
    {{ as_double(time if 'time' in measures else 'NULL') }} AS time
FROM {{ pairs }}
{% endmacro %}

{% if directed %}
{{ edge('low', 'high', 'up_' ~ amount, 'up_length', 'up_time') }} WHERE up_lines > 0
UNION ALL
{{ edge('high', 'low', 'down_' ~ amount, 'down_length', 'down_time') }} WHERE down_lines > 0
{% else %}
{% set both_ways = 'coalesce(up_' ~ amount ~ ', 0) + coalesce(down_' ~ amount ~ ', 0)' %}
{{ edge(
    'low', 'high', 'up_' ~ amount if mirrored else both_ways,
    'least(up_length, down_length)', 'least(up_time, down_time)'
) }}
{% endif %}

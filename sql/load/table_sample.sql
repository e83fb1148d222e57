-- The first rows of some columns of a user's table or query, as short texts.
SELECT
    {% call(column) each(sampled) %}
    {% set at, is_quantity = column %}
    substr(
        {% if is_quantity %}CAST({{ as_quantity(aliases[at], columns[at]) }} AS {{ TEXT }})
        {% else %}{{ spelled(aliases[at], columns[at]) }}{% endif %},
        1, 1000
    )
    {% endcall %}
FROM {{ relation }} AS given ({{ listed(aliases) }})
LIMIT {{ rows }}

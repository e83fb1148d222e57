-- The first rows of a user's table or query, as short texts.
SELECT
    {% call(column) each(aliases) %}substr(CAST({{ column }} AS {{ TEXT }}), 1, 1000){% endcall %}
FROM {{ relation }} AS given ({{ listed(aliases) }})
LIMIT {{ rows }}

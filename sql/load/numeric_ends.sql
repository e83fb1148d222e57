-- The lines with both ends as integers, or else as the shortest text of each number. No one type
-- of number would hold both a large integer and a fraction exactly.
SELECT
    {% call(end) each(ends) %}
    {% set number %}{{ end.name | name }}{% endset %}
    {% if are_whole %}CAST({{ number }} AS bigint)
    {% elif end.kind == 'integer' %}CAST({{ number }} AS {{ TEXT }})
    {% else %}
    CASE
        WHEN {{ is_whole(number) }} THEN CAST(CAST({{ number }} AS bigint) AS {{ TEXT }})
        ELSE {{ label_key(spelled(number, end), end) }}
    END
    {% endif %} AS {{ number }}
    {% endcall %}
    {% for column in others %}, {{ column | name }}{% endfor %}
FROM {{ lines }} AS lines

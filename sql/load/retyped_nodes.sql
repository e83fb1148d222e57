SELECT
    CAST({% if through_text %}CAST(node AS {{ TEXT }}){% else %}node{% endif %} AS {{ type }})
        AS node
    {% for column in others %}, {{ column | name }}{% endfor %}
FROM {{ rows }} AS listed

-- The lines with both ends as integers, or else in the type in which the engine compares the two.
SELECT
    {% for end, other in ('source', 'target'), ('target', 'source') %}
    {% if not loop.first %},{% endif %}
    {% if are_whole %}CAST({{ end | name }} AS bigint)
    {% else %}CASE WHEN FALSE THEN {{ other | name }} ELSE {{ end | name }} END{% endif %}
        AS {{ end | name }}
    {% endfor %}
    {% for column in others %}, {{ column | name }}{% endfor %}
FROM {{ lines }} AS lines

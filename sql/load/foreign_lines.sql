-- Lines from another database. Labels get their type back, and missing values their NULL.
SELECT
    {% call(role) each(['source', 'target']) %}
    {% if type %}CAST(nullif({{ role | name }}, '') AS {{ type }})
    {% else %}{{ role | name }}{% endif %} AS {{ role | name }}
    {% endcall %}
    {% for role in measures %}
    , {{ unless_missing(role | name) }} AS {{ role | name }}
    {% endfor %}
FROM {{ lines }} AS lines

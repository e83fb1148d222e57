-- Lines from another database. Labels get their type back, and missing values their NULL.
SELECT
    {% call(role) each(['source', 'target']) %}
    {% if casts %}
    {% for _ in casts %}CAST({% endfor %}nullif({{ role | name }}, '')
    {% for type in casts %} AS {{ type }}){% endfor %}
    {% elif trimmed %}{{ label_key(role | name, trimmed) }}
    {% else %}{{ role | name }}{% endif %} AS {{ role | name }}
    {% endcall %}
    {% for role in measures %}
    , {{ unless_missing(role | name) }} AS {{ role | name }}
    {% endfor %}
FROM {{ lines }} AS lines

-- A list of nodes that came as text, with numbers where a whole column has only those.
{% set types = {'integer': 'bigint' | code, 'number': DOUBLE, 'text': TEXT} %}
SELECT
    CAST(node AS {{ types[kinds[0]] }}) AS node,
    place
    {% for kind in kinds[1:] %}
    , CAST(nullif(attribute{{ loop.index0 }}, '') AS {{ types[kind] }})
        AS attribute{{ loop.index0 }}
    {% endfor %}
FROM {{ rows }}

-- One node, `id`, in the stored tables. Nothing is derived from the whole graph.
{% macro label_of() -%}
(SELECT node FROM {{ nodes }} WHERE id = {{ id }})
{%- endmacro %}

-- name: found
SELECT id, node FROM {{ nodes }} WHERE id = (SELECT min(id) FROM {{ found }});

-- name: own_row
SELECT * FROM {{ table }} WHERE node = {{ label_of() }};

-- name: compared
-- The number of rows, and for each column those in the node's group or with a higher value.
SELECT count(*)
    {% for column in columns %}
    {% set name = column.name | name %}
    , count(*) FILTER (
        WHERE others.{{ name }} {{ ('=' if column.name in groups else '>') | code }} own.{{ name }}
    )
    {% endfor %}
FROM {{ table }} AS others
CROSS JOIN {{ own }} AS own;

-- name: arcs
{% if not (directed and reverse) %}SELECT source, target, weight FROM {{ edges }}{% endif %}
{% if not directed %}UNION ALL{% endif %}
{% if reverse or not directed %}
SELECT target AS source, source AS target, weight FROM {{ edges }}
{% if not directed %}WHERE source <> target{% endif %}
{% endif %};

-- name: heaviest
SELECT node, weight
FROM (
    SELECT target, weight FROM {{ arcs }} AS arcs
    WHERE source = {{ id }}
    ORDER BY weight DESC, target
    LIMIT {{ limit }}
) AS heaviest
JOIN {{ nodes }} AS nodes ON nodes.id = heaviest.target
ORDER BY weight DESC, target;

-- name: with_events
-- Each of some links with the number of its events, their total, and their first and last times.
WITH own AS (
    SELECT {{ far | name }} AS node, amount, time
    FROM {{ events }}
    WHERE {{ near | name }} = {{ label_of() }}
    {% if both_ways %}
    UNION ALL
    SELECT {{ near | name }}, amount, time
    FROM {{ events }}
    WHERE {{ far | name }} = {{ label_of() }} AND source <> target
    {% endif %}
)

SELECT links.node, weight, count(*), sum(amount), min(time), max(time)
FROM {{ links }} AS links
JOIN {{ nodes }} AS nodes ON nodes.node = links.node
JOIN own ON own.node = links.node
GROUP BY nodes.id, links.node, weight
ORDER BY weight DESC, nodes.id;

-- name: givers
-- A node passes on `damping` of its rank, in proportion to the weights of its edges.
WITH arriving AS (
    SELECT source AS id, weight FROM {{ arcs }} AS arcs WHERE target = {{ id }} AND weight > 0
),

leaving AS (
    SELECT source AS id, sum(weight) AS total
    FROM {{ arcs }} AS arcs
    WHERE source IN (SELECT id FROM arriving)
    GROUP BY source
),

given AS (
    SELECT id, node, {{ damping }} * pagerank * {{ ratio('weight', 'total') }} AS gives
    FROM arriving
    JOIN leaving USING (id)
    JOIN {{ nodes }} AS nodes USING (id)
    JOIN {{ ranks }} AS ranks USING (node)
)

SELECT node, gives, gives / (SELECT pagerank FROM {{ ranks }} WHERE node = {{ label_of() }})
FROM given
ORDER BY gives DESC, id
LIMIT {{ limit }};

-- name: place_among_unknown
-- The unknown nodes with a higher score, and all of them.
SELECT count(CASE WHEN score > {{ score }} THEN 1 END), count(*) FROM {{ scores }} WHERE NOT known;

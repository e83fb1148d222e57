-- Features of each node: its own, and their means one and two hops away. None is a calendar time or
-- an id, which can give a label away and yet mean nothing.
--
--     own ← own(directions, activity(events or edges), and three other analyses)
--     near ← means of own;  far ← means of near;  features

-- name: by_id
-- A stored result, by id.
SELECT nodes.id {{ model.columns('result', features) }}
FROM {{ result }} AS result
JOIN {{ nodes }} AS nodes ON nodes.node = result.node;

-- name: events (partition by id)
-- Each event, as its source and its target see it. From the log's start, a double holds its time.
SELECT id, is_sent, abs(amount) AS amount, {{ as_double('time') }} AS time
FROM (
    SELECT source AS node, 1 AS is_sent, amount, time - {{ first }} AS time FROM {{ events }}
    UNION ALL
    SELECT target, 0, amount, time - {{ first }} FROM {{ events }}
) AS ends
JOIN {{ nodes }} AS nodes ON nodes.node = ends.node;

-- name: edges (partition by id)
-- Where there are no events, the edges and their weights stand in.
SELECT source AS id, 1 AS is_sent, weight AS amount, {{ 0.0 }} AS time FROM {{ edges }}
UNION ALL
SELECT target, 0, weight, {{ 0.0 }} FROM {{ edges }};

-- name: activity (partition by moves.id)
SELECT
    id,
    count(*) AS events,
    (max(time) - min(time)) / {{ day }} AS active_time,
    sum(amount) AS total_amount,
    sum(amount) / nullif(count(amount), 0) AS mean_amount,
    max(amount) AS max_amount,
    stddev_pop(ln(1 + amount)) AS amount_spread,
    sum(is_sent * amount) / nullif(sum(amount), 0) AS sent_share
FROM (
    SELECT id, is_sent, {{ model.bounded('amount') }} AS amount, time
    FROM {{ moves }} AS moves
    {{ FENCE }}
) AS bounded
GROUP BY id;

-- name: own (partition by id)
-- A node with no event has done nothing, but it has no typical amount. Its rate of events is over
-- its own active time, and a `moment` more, since one event takes none.
SELECT
    nodes.id,
    directions.degree,
    {% if directed %}
    coalesce({{ as_double('out_degree') }} / nullif(directions.degree, 0), 0) AS out_share,
    coalesce({{ as_double('directions.degree') }} / nullif(neighbors, 0) - 1, 0) AS reciprocity,
    {% endif %}
    clustering, core, pagerank
    {% if has_times %},
    coalesce(events, 0) AS events,
    active_time,
    events / (active_time + {{ moment }}) AS event_rate
    {% endif %}
    {% if has_amounts %},
    coalesce(total_amount, 0) AS total_amount, mean_amount, max_amount,
    CASE WHEN amount_spread < {{ least_spread }} THEN 0 ELSE amount_spread END AS amount_spread
    {% if directed %}, sent_share{% endif %}
    {% endif %}
FROM {{ nodes }} AS nodes
JOIN {{ degrees }} AS degrees ON degrees.id = nodes.id
JOIN {{ directions }} AS directions ON directions.id = nodes.id
JOIN {{ clustering }} AS triangles ON triangles.id = nodes.id
JOIN {{ cores }} AS cores ON cores.id = nodes.id
JOIN {{ ranks }} AS ranks ON ranks.id = nodes.id
{% if activity %}LEFT JOIN {{ activity }} AS activity ON activity.id = nodes.id{% endif %};

-- name: with_attributes (partition by id)
SELECT own.* {{ model.attributes(features) }}
FROM {{ own }} AS own
JOIN {{ nodes }} AS nodes ON nodes.id = own.id
LEFT JOIN {{ attributes }} AS attributes ON attributes.node = nodes.node;

-- name: attribute_facts
-- The values of an attribute, how many of them differ, and their range. A 0 may stand for no time.
SELECT count(value), count(DISTINCT value),
    min({% if is_number %}nullif(value, 0){% else %}value{% endif %}), max(value)
FROM (
    SELECT {% if is_number %}{{ as_quantity(column.name | name, column) }}
        {% else %}CAST({{ column.name | name }} AS {{ TEXT }}){% endif %} AS value
    FROM {{ attributes }}
) AS given;

-- name: means (partition by adjacency.target)
-- A node with no neighbour has no row.
SELECT adjacency.target AS id {{ model.means(features) }}
FROM {{ adjacency }} AS adjacency
JOIN {{ rows }} AS neighbor ON neighbor.id = adjacency.source
GROUP BY adjacency.target;

-- name: features (partition by id)
SELECT own.* {{ model.columns('near', near_features) }} {{ model.columns('far', far_features) }}
FROM {{ own }} AS own
LEFT JOIN {{ near }} AS near ON near.id = own.id
LEFT JOIN {{ far }} AS far ON far.id = own.id;

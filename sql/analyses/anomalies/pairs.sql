-- Who dealt with whom, as rings, bursts and light edges read it. In a graph without events, each
-- edge stands for one event, so that one statement serves both. A pair has:
--
--     time, events         its first time, and the number of its events
--     lightest, usual      its least and its mean amount
--     heaviest             its greatest amount that is not regular: see log.sql
--     is_regular           whether it deals regularly

-- name: events
-- Without directions, the lesser id is the source. A mirrored log has each event both ways. A
-- negative amount is a correction, and neither large nor light.
SELECT event, source AS listed_source,
    {% if directed %}source, target{% else %}
    least(source, target) AS source, greatest(source, target) AS target{% endif %},
    CASE WHEN amount >= 0 THEN amount END AS amount, time, copies, is_regular
FROM {{ log }}
{% if mirrored and not directed %}WHERE source < target{% endif %};

-- name: pairs (partition by hand)
SELECT source, target, min(time) AS time, CAST(count(*) AS integer) AS events,
    min(amount) AS lightest, sum(amount {{ FLUSH }}) / count(amount) AS usual,
    max(CASE WHEN NOT is_regular THEN amount END) AS heaviest, bool_or(is_regular) AS is_regular
FROM {{ events }} AS events
WHERE {{ in_partition('source') }}
GROUP BY source, target;

-- name: edges_as_events
SELECT 0 AS event, source AS listed_source, source, target, weight AS amount, time,
    FALSE AS is_regular
FROM {{ edges }}
WHERE source <> target;

-- name: edges_as_pairs
SELECT source, target, time, 1 AS events, {{ least }} AS lightest, weight AS usual,
    weight AS heaviest, FALSE AS is_regular
FROM {{ edges }}
WHERE source <> target;

-- name: ends
-- Events or pairs as the node `id` sees them, in one `role`: as the source, the target, or either.
{% if role != 'source' %}
SELECT target AS id, source AS partner, seen.* FROM {{ rows }} AS seen
{% endif %}
{% if role == 'centre' %}UNION ALL{% endif %}
{% if role != 'target' %}
SELECT source AS id, target AS partner, seen.* FROM {{ rows }} AS seen
{% endif %};

-- name: in_all_roles (by hashing)
SELECT * FROM {{ union_all(parts) }} AS parts;

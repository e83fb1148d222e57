-- What the findings fetch of one detector's patterns. A log may have thousands, so the graph is
-- read once for them all.
--
--     members;  first_members;  evidence;  edges_at_firsts

-- name: members
-- The members of the most surprising patterns of some kinds, with their ids.
WITH chosen AS (
    SELECT DISTINCT pattern FROM {{ patterns }} WHERE kind IN ({{ listed(kinds) }})
    ORDER BY pattern
    LIMIT {{ limit }}
)

SELECT pattern, kind, id, nodes.node, role, place, observed, expected, surprise,
    count(*) OVER (PARTITION BY pattern, place) AS peers,
    row_number() OVER (PARTITION BY pattern, place ORDER BY id) AS turn,
    min(place) OVER (PARTITION BY pattern) AS first_place
FROM {{ patterns }} AS patterns
JOIN chosen USING (pattern)
JOIN {{ nodes }} AS nodes ON nodes.node = patterns.node;

-- name: first_members
SELECT pattern, kind, id, node, role, place, peers, observed, expected, members.surprise,
    {% if flags %}flags.surprise IS NOT NULL{% else %}FALSE{% endif %}
FROM {{ members }} AS members
{% if flags %}LEFT JOIN {{ flags }} AS flags USING (pattern, node){% endif %}
WHERE turn <= {{ max_peers }}
ORDER BY pattern, place, id;

-- name: evidence
-- Each pattern's first events, beside the totals of all of them.
SELECT pattern, total_events, total_amount, last_time, event, source, target, amount, time
FROM (
    SELECT *,
        count(*) OVER (PARTITION BY pattern) AS total_events,
        sum(amount) OVER (PARTITION BY pattern) AS total_amount,
        max(time) OVER (PARTITION BY pattern) AS last_time,
        row_number() OVER (PARTITION BY pattern ORDER BY time, event) AS turn
    FROM {{ events }}
    WHERE pattern IN (SELECT pattern FROM {{ members }})
) AS numbered
WHERE turn <= {{ limit }}
ORDER BY pattern, turn;

-- name: edges_at_firsts
WITH firsts AS (SELECT DISTINCT id FROM {{ members }} WHERE place = first_place AND turn = 1)

SELECT source, target, weight, length, time
FROM {{ edges }} AS edges
LEFT JOIN firsts AS payers ON payers.id = edges.source
LEFT JOIN firsts AS payees ON payees.id = edges.target
WHERE coalesce(payers.id, payees.id) IS NOT NULL;

-- name: events_of
-- One pattern's evidence.
SELECT event, source, target, amount, time FROM {{ events }} WHERE pattern = {{ pattern }};

-- name: edges_at
-- A member's edges: those of which it is the source or the target, if that is its role, or all.
SELECT partner, weight, length, time, members.id IS NOT NULL AS in_pattern
FROM (
    SELECT *, CASE WHEN source = {{ node.id }} THEN target ELSE source END AS partner
    FROM {{ edges }}
    WHERE source <> target AND {{ node.id }} IN
        ({% if node.role in ('source', 'target') %}{{ node.role | name }}
        {% else %}source, target{% endif %})
) AS edges
LEFT JOIN (
    SELECT id FROM {{ members }} WHERE pattern = {{ node.pattern }} AND place = 2
) AS members ON members.id = edges.partner;

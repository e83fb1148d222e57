-- What the pages embed: the rows behind each of some items, such as findings, and nodes' links.
--
-- The `lines` are a log's events, whose ends are labels, or else the edges, whose ends are ids.
-- A node's `end_key` is whichever of the two they use. Only a few rows of each item are fetched.

{# A sum that might overflow is left out. #}
{% macro total() -%}
CASE WHEN max(abs(amount)) < {{ 1e290 }}
    THEN sum(CASE WHEN abs(amount) < {{ 1e290 }} THEN amount END) END
{%- endmacro %}
{% set COLUMNS = 'event, source, target, amount, time' | code %}

-- name: edge_lines
SELECT 0 AS event, source, target, weight AS amount, time FROM {{ edges }};

-- name: known_nodes
-- The nodes that Python gives as texts, each with its `place` in that list.
SELECT place, id, node, {% if by_id %}id{% else %}node{% endif %} AS end_key
FROM {{ given }} AS given
JOIN (SELECT id, node, {{ spelled('node', label) }} AS label FROM {{ nodes }}) AS nodes
    ON {{ label_key('nodes.label', label) }} = {{ label_key('given.label', label) }};

-- name: members
-- The nodes of each item, which is a finding with those that were merged into it.
SELECT item, nodes.node, {% if by_id %}nodes.id{% else %}nodes.node{% endif %} AS end_key,
    row_number() OVER (PARTITION BY item ORDER BY first_place, nodes.id) AS place, is_own,
    is_subject
FROM (
    SELECT item, node,
        min(CASE WHEN finding = item THEN place ELSE 2147483647 END) AS first_place,
        bool_or(finding = item) AS is_own,
        bool_or(finding = item AND is_subject) AS is_subject
    FROM {{ finding_nodes }} AS named
    JOIN {{ items }} AS items USING (finding)
    GROUP BY item, node
) AS named
JOIN {{ nodes }} AS nodes ON nodes.node = named.node;

-- name: first_members
SELECT item, node, size
FROM (SELECT *, count(*) OVER (PARTITION BY item) AS size FROM {{ members }}) AS members
WHERE place <= {{ most }}
ORDER BY item, place;

-- name: of_patterns
-- An item with events of its own also has those of the findings that were merged into it.
SELECT DISTINCT item, {{ COLUMNS }}
FROM {{ finding_events }} AS events
JOIN {{ items }} AS items USING (finding)
WHERE item IN ({{ listed(chosen) }}) AND item IN (SELECT finding FROM {{ finding_events }});

-- name: naming
SELECT DISTINCT finding FROM {{ finding_nodes }} WHERE node IN (SELECT node FROM {{ known }});

-- name: among_members
SELECT one.item, {{ COLUMNS }}
FROM {{ lines }} AS lines
JOIN {{ members }} AS one ON one.end_key = lines.source
JOIN {{ members }} AS other ON other.end_key = lines.target AND other.item = one.item
WHERE one.item IN ({{ listed(chosen) }}) AND one.is_own AND other.is_own;

-- name: subjects
SELECT item, end_key FROM {{ members }} WHERE is_subject AND item IN ({{ listed(chosen) }});

-- name: one_subject
SELECT 0 AS item, end_key FROM {{ known }};

-- name: of_subjects
{% call(end) each(['source', 'target'], ' UNION ') %}
SELECT item, {{ COLUMNS }}
FROM {{ lines }} AS lines
JOIN {{ subjects }} AS subjects ON subjects.end_key = lines.{{ end | name }}
{% endcall %};

-- name: one_item
SELECT 0 AS item, * FROM {{ rows }};

-- name: extents
SELECT item, count(*) AS size, {{ total() }} AS total, min(time) AS first_time,
    max(time) AS last_time
FROM {{ rows }}
GROUP BY item;

-- name: timelines
-- How many rows fall in each of some equal `periods`, from an item's first time to its last.
SELECT item, least(CAST(floor({{ periods }} * share) AS integer), {{ periods - 1 }}), count(*)
FROM (
    SELECT item,
        {{ ratio(as_double('time - first_time'), as_double('last_time - first_time')) }} AS share
    FROM {{ rows }} AS given
    JOIN {{ extents }} AS extents USING (item)
    WHERE time IS NOT NULL AND last_time > first_time
) AS placed
GROUP BY 1, 2;

-- name: largest
-- Each item's `most` largest rows, with their `own` and the `kept` columns. A trace's come step by
-- step, so that no event lacks the one that it follows.
SELECT item, ranked.event,
    {% if nodes %}one.node, other.node{% else %}ranked.source, ranked.target{% endif %},
    ranked.amount, ranked.time
    {% for column in own %}, ranked.{{ column | name }}{% endfor %}
    {% for column in kept %}, events.{{ column | name }}{% endfor %}
FROM (
    SELECT *, row_number() OVER (
        PARTITION BY item
        ORDER BY {% if 'step' in own %}step,{% endif %}
            abs(amount) DESC NULLS LAST, time DESC NULLS LAST, event, source, target
    ) AS place
    FROM {{ rows }}
) AS ranked
{% if nodes %}
JOIN {{ nodes }} AS one ON one.id = ranked.source
JOIN {{ nodes }} AS other ON other.id = ranked.target
{% endif %}
{% if kept %}
LEFT JOIN {{ events }} AS events
    ON events.event = ranked.event AND events.source = ranked.source
{% endif %}
WHERE place <= {{ most }}
ORDER BY item, place;

-- name: first_known
SELECT * FROM {{ known }} WHERE place < {{ most }};

-- name: main_links
-- Each node's `most` largest partners, for each of the `ways` in which it may be an end.
SELECT place, way, {% if nodes %}nodes.node{% else %}partner{% endif %}, size, total, first_time,
    last_time, partners
FROM (
    SELECT *, count(*) OVER (PARTITION BY place, way) AS partners, row_number() OVER (
        PARTITION BY place, way ORDER BY abs(total) DESC NULLS LAST, size DESC, partner
    ) AS turn
    FROM (
        SELECT place, way, partner, count(*) AS size, {{ total() }} AS total,
            min(time) AS first_time, max(time) AS last_time
        FROM (
            {% call(end) each(ways, ' UNION ALL ') %}
            SELECT place, CAST({{ ways[end] }} AS {{ TEXT }}) AS way, amount, time,
                {{ ('target' if end == 'source' else 'source') | name }} AS partner
            FROM {{ lines }} AS lines
            JOIN {{ known }} AS known ON known.end_key = lines.{{ end | name }}
            {% if end == 'target' and not directed %}WHERE source <> target{% endif %}
            {% endcall %}
        ) AS own
        GROUP BY place, way, partner
    ) AS links
) AS ranked
{% if nodes %}JOIN {{ nodes }} AS nodes ON nodes.id = ranked.partner{% endif %}
WHERE turn <= {{ most }}
ORDER BY place, way, turn;

-- name: first_nodes
SELECT node FROM {{ nodes }} ORDER BY id LIMIT {{ most }};

-- name: names
SELECT node, CAST(attributes.{{ column | name }} AS {{ TEXT }})
FROM {{ attributes }} AS attributes
WHERE node IN (SELECT node FROM {{ known }});

-- The findings as tables: one row for each, its nodes, and the events that are its evidence.
--
-- Python gives the `findings`, and the nodes that are `named` by those that have no stored pattern.
-- It cannot send NULL or a truth value, so 0 and the empty text stand in.
--
--     findings;  finding_nodes(named_nodes, pattern_nodes);  finding_events or no_events

-- name: findings
SELECT finding, kind, analysis, odd = 1 AS odd, {{ unless_missing('surprise') }} AS surprise,
    listed = 1 AS listed, nullif(merged_into, 0) AS merged_into, nullif(also, {{ '' }}) AS also,
    nullif(pattern, 0) AS pattern, text, nullif(id, {{ '' }}) AS id
FROM {{ findings }};

-- name: named_nodes
SELECT finding, nodes.node, CAST({{ 'member' }} AS {{ TEXT }}) AS role,
    CAST(place AS integer) AS place, is_subject = 1 AS is_subject
FROM {{ named }} AS named
JOIN (SELECT node, {{ spelled('node', label) }} AS label FROM {{ nodes }}) AS nodes
    ON {{ label_key('nodes.label', label) }} = {{ label_key('named.label', label) }};

-- name: pattern_nodes
-- A finding names only the first members of its pattern, and these are all of them.
SELECT finding, patterns.node, role, CAST(place AS integer) AS place,
    CASE subject
        WHEN {{ 'first-node' }} THEN place = min(place) OVER (PARTITION BY finding)
        {% if flags %}WHEN {{ 'flagged' }} THEN flags.node IS NOT NULL{% endif %}
        ELSE TRUE
    END AS is_subject
FROM {{ findings }} AS findings
JOIN {{ patterns }} AS patterns ON patterns.pattern = findings.stored_pattern
{% if flags %}
LEFT JOIN {{ flags }} AS flags ON flags.pattern = patterns.pattern AND flags.node = patterns.node
{% endif %};

-- name: finding_nodes
SELECT * FROM {{ union_all(parts) }} AS parts;

-- name: finding_events
SELECT finding, event, source, target, amount, time
FROM {{ findings }} AS findings
JOIN {{ events }} AS events ON events.pattern = findings.stored_pattern;

-- name: no_events
SELECT CAST(0 AS bigint) AS finding, event, source, target, amount, time
FROM {{ events }}
WHERE FALSE;

-- Read a user's list of known nodes, whose columns are node, attribute0, attribute1, ...
--
--   value_counts shows Python which column has the labels, and which of them is bad
--   rows ← keyed(judged), or keyed(all_bad) if there are no labels
--   listed ← listed_nodes
--   known ← known_nodes, once node_values.sql has matched as_values with the graph
--
-- In a graph with two sides, on_side completes plain ids.

-- name: value_counts
SELECT written, count(*) AS occurrences
FROM (
    SELECT coalesce(CAST({{ column }} AS {{ TEXT }}), '') AS written FROM {{ rows }} AS listed
) AS texts
GROUP BY written
ORDER BY occurrences DESC, written
LIMIT {{ most }};

-- name: all_bad
SELECT node, 'bad' AS value FROM {{ rows }} AS listed;

-- name: judged
-- A label that says nothing has no verdict.
SELECT node, value
FROM {{ rows }} AS listed
JOIN {{ verdicts }} AS verdicts ON verdicts.written = CAST({{ column }} AS {{ TEXT }});

-- name: keyed
-- A whole number is written in full, where a double's own text may be 7.0 or 1e+15.
SELECT {{ label_key('written', label) }} AS label, value
FROM (
    SELECT
        {% if node.kind == 'number' %}
        CASE
            WHEN {{ is_whole('node') }} THEN CAST(CAST(node AS bigint) AS {{ TEXT }})
            ELSE CAST(node AS {{ TEXT }})
        END
        {% else %}{{ spelled('node', node) }}{% endif %} AS written,
        value
    FROM {{ judged }} AS judged
) AS texts;

-- name: listed_nodes
SELECT DISTINCT label, CASE WHEN value = 'bad' THEN 1 ELSE 0 END AS bad FROM {{ rows }};

-- name: as_values
SELECT label, bad AS value FROM {{ listed }} AS listed;

-- name: known_nodes
SELECT id, value AS bad FROM {{ matched }};

-- name: side_sizes
SELECT
    count(*) FILTER (WHERE substr(node, 1, 5) = 'left:'),
    count(*) FILTER (WHERE substr(node, 1, 6) = 'right:')
FROM {{ nodes }};

-- name: matching_sides
-- Each side that has some of the plain ids, with an example.
SELECT side, min(node)
FROM {{ rows }} AS listed
CROSS JOIN (SELECT 'left:' AS side UNION ALL SELECT 'right:') AS sides
JOIN {{ nodes }} AS nodes ON nodes.node = side || label
GROUP BY side;

-- name: on_side
SELECT
    CASE
        WHEN substr(label, 1, 5) = 'left:' OR substr(label, 1, 6) = 'right:' THEN label
        ELSE {{ side }} || label
    END AS label,
    value
FROM {{ rows }} AS listed;

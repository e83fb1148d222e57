-- Match a user's file of nodes and their values, such as priors, with the graph's nodes.

-- name: keyed
SELECT DISTINCT {{ label_key('label', label) }} AS label, value FROM {{ written }} AS written;

-- name: conflicts
SELECT label, min(value), max(value)
FROM {{ listed }} AS listed
GROUP BY label
HAVING min(value) < max(value)
ORDER BY label
LIMIT 1;

-- name: matched
-- A label that is not in the graph has no id.
SELECT DISTINCT id, label, value
FROM {{ listed }} AS listed
LEFT JOIN {{ nodes }} AS nodes
    ON {{ label_key(spelled('nodes.node', label), label) }} = listed.label;

-- name: unmatched
SELECT count(*), min(label) FROM {{ matched }} WHERE id IS NULL;

-- name: known
SELECT id, value FROM {{ matched }} WHERE id IS NOT NULL;

-- name: unit
SELECT max(abs(value)) FROM {{ values }};

-- name: scaled
-- With the largest magnitude as 1, no sum of the values can overflow.
SELECT id, {{ ratio('value', unit) }} AS value FROM {{ values }};

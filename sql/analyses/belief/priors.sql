-- Match a user's file of priors with the graph's nodes.

-- name: keyed
SELECT DISTINCT {{ label_key('label', label) }} AS label, prior FROM {{ written }};

-- name: conflicts
SELECT label, min(prior), max(prior)
FROM {{ listed }} AS listed
GROUP BY label
HAVING min(prior) < max(prior)
ORDER BY label
LIMIT 1;

-- name: matched
-- A label that is not in the graph has no id.
SELECT DISTINCT id, label, prior
FROM {{ listed }} AS listed
LEFT JOIN {{ nodes }} AS nodes
    ON {{ label_key(spelled('nodes.node', label), label) }} = listed.label;

-- name: unmatched
SELECT count(*), min(label) FROM {{ priors }} WHERE id IS NULL;

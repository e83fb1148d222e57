-- Find the nodes whose labels a user wrote.

-- name: keyed
-- Each label as it is looked up, which is the same for all its spellings.
SELECT DISTINCT {{ label_key('label', label) }} AS label FROM {{ written }};

-- name: labels
SELECT id, {{ spelled('node', label) }} AS label FROM {{ nodes }};

-- name: found
SELECT id, given.label
FROM {{ given }} AS given
JOIN {{ known }} AS known ON {{ label_key('known.label', label) }} = given.label;

-- name: missing
SELECT label FROM {{ given }} AS given EXCEPT SELECT label FROM {{ found }} ORDER BY 1;

-- Find the nodes whose labels a user wrote.

-- name: keyed
-- Labels that the user wrote, each in the form by which it is looked up.
SELECT DISTINCT {{ label_key('label', label) }} AS label {% if with_priors %}, prior{% endif %}
FROM {{ given }} AS given;

-- name: labels
SELECT id, {{ spelled('node', label) }} AS label FROM {{ nodes }};

-- name: found
SELECT id, given.label
FROM {{ given }} AS given
JOIN {{ known }} AS known ON {{ label_key('known.label', label) }} = given.label;

-- name: missing
SELECT label FROM {{ given }} AS given
EXCEPT
SELECT label FROM {{ found }}
ORDER BY 1;

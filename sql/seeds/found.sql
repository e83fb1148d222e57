SELECT id, given.label
FROM {{ given }} AS given
JOIN {{ known }} AS known ON {{ label_key('known.label', label) }} = given.label

-- A label that is not in the graph has no id.
SELECT DISTINCT id, label, prior
FROM {{ listed }} AS listed
LEFT JOIN {{ nodes }} AS nodes
    ON {{ label_key(spelled('nodes.node', label), label) }} = listed.label

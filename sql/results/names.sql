SELECT nodes.node, CAST(attributes.{{ column | name }} AS {{ TEXT }})
FROM {{ nodes }} AS nodes
JOIN {{ attributes }} AS attributes ON attributes.node = nodes.node
WHERE {{ spelled('nodes.node', label) }} IN ({{ listed(labels) }})

SELECT {{ spelled('node', label) }}, CAST({{ column | name }} AS {{ TEXT }})
FROM {{ attributes }}
WHERE {{ spelled('node', label) }} IN ({{ listed(labels) }}) AND {{ column | name }} IS NOT NULL

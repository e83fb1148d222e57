SELECT node, CAST({{ column | name }} AS {{ TEXT }})
FROM {{ attributes }}
WHERE CAST(node AS {{ TEXT }}) IN ({{ listed(labels) }}) AND {{ column | name }} IS NOT NULL

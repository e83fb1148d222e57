SELECT sources.node, targets.node, weight
FROM (SELECT * FROM {{ edges }} LIMIT {{ limit }}) AS edges
JOIN {{ nodes }} AS sources ON sources.id = edges.source
JOIN {{ nodes }} AS targets ON targets.id = edges.target
ORDER BY source, target

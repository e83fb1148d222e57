SELECT label, min(prior), max(prior)
FROM {{ listed }} AS listed
GROUP BY label
HAVING min(prior) < max(prior)
ORDER BY label
LIMIT 1

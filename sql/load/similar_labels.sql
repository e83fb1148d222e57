-- Labels that differ only in case, or in spaces or zeros that pad them: how many such groups there
-- are, and two labels of the first.
{% set plain %}trim(LEADING '0' FROM lower(trim(node))){% endset %}
WITH shared AS (SELECT {{ plain }} AS plain FROM {{ nodes }} GROUP BY 1 HAVING count(*) > 1)

SELECT count(*) OVER (), min(node {{ BY_CODE_POINT }}), max(node {{ BY_CODE_POINT }})
FROM {{ nodes }}
JOIN shared ON plain = {{ plain }}
WHERE plain <> ''
GROUP BY plain
ORDER BY 2
LIMIT 1

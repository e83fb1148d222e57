-- Labels that differ only in case, or in spaces or zeros that pad them: how many such groups there
-- are, and two labels of the first. Only a label that is not in its plain form can be in one.
WITH unplain AS (
    SELECT node, plain
    FROM (
        SELECT node, trim(LEADING '0' FROM lower(trim(node))) AS plain FROM {{ nodes }} {{ FENCE }}
    ) AS labels
    WHERE node <> plain AND plain <> ''
),

suspects AS (
    SELECT node, plain FROM unplain
    UNION ALL
    SELECT node, node FROM {{ nodes }} WHERE node IN (SELECT plain FROM unplain)
)

SELECT count(*) OVER (), min(node {{ BY_CODE_POINT }}), max(node {{ BY_CODE_POINT }})
FROM suspects
GROUP BY plain
HAVING min(node) <> max(node)
ORDER BY 2
LIMIT 1

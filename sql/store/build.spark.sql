-- Spark's overrides of build.sql.

-- name: nodes
-- Number the distinct labels from 1, in their order. One window would sort them all in one task,
-- so a fixed sample cuts them into 1,024 ranges, which are numbered side by side.
WITH labels AS (SELECT node FROM {{ labels }} AS given),

cuts AS (
    SELECT sort_array(collect_list(node)) AS cuts
    FROM (SELECT node FROM labels ORDER BY xxhash64(node), node LIMIT 1023) AS sample
),

-- A binary search for how many cuts are at or below the label.
searched AS (
    SELECT /*+ BROADCAST(cuts) */ node, 0 AS found0
    {% for step in range(10) %}
        , found{{ step }} + if(
            get(cuts, found{{ step }} + {{ 2 ** (9 - step) - 1 }}) <= node, {{ 2 ** (9 - step) }}, 0
        ) AS found{{ step + 1 }}
    {% endfor %}
    FROM labels CROSS JOIN cuts
),

placed AS (SELECT node, found10 AS band FROM searched),

starts AS (
    SELECT band, sum(count(*)) OVER (ORDER BY band) - count(*) AS below FROM placed GROUP BY band
)

SELECT CAST(below + row_number() OVER (PARTITION BY band ORDER BY node) AS integer) AS id, node
FROM placed
JOIN starts USING (band);

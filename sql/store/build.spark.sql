-- Spark's overrides of build.sql.

-- name: nodes
-- Number the distinct labels from 1, in their order. One window would sort them all in one task,
-- so a fixed sample cuts them into 1,024 ranges, which are numbered side by side.
WITH labels AS (SELECT node FROM {{ labels }} AS given),

cuts AS (
    SELECT sort_array(collect_list(node)) AS cuts
    FROM (SELECT node FROM labels ORDER BY xxhash64(node), node LIMIT 1023) AS sample
),

-- A binary search for how many cuts are at or below the label. The innermost step is the longest.
{% macro search(step) %}
{% if step > 512 %}
SELECT /*+ BROADCAST(cuts) */ node, cuts, 0 AS band FROM labels CROSS JOIN cuts
{% else %}
SELECT node, cuts, band + if(get(cuts, band + {{ step - 1 }}) <= node, {{ step }}, 0) AS band
FROM ({{ search(2 * step) }}) AS coarser
{% endif %}
{% endmacro %}
placed AS (SELECT node, band FROM ({{ search(1) }}) AS searched),

starts AS (
    SELECT band, sum(count(*)) OVER (ORDER BY band) - count(*) AS below FROM placed GROUP BY band
)

SELECT CAST(below + row_number() OVER (PARTITION BY band ORDER BY node) AS integer) AS id, node
FROM placed
JOIN starts USING (band);

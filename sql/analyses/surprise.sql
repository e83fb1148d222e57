-- How far a value lies outside the spread of its peers. `values` has a row for each test, with its
-- value, and the size of its node. Peers are nodes of like size: surprise.py fits their spread.

-- name: medians
-- On log-log axes, the median of each bin from one power of 2 to the next. A law is fitted to them.
SELECT
    percentile_cont(0.5) WITHIN GROUP (ORDER BY x),
    percentile_cont(0.5) WITHIN GROUP (ORDER BY y)
FROM (
    SELECT ln({{ as_double(x | name) }}) AS x, ln({{ as_double(y | name) }}) AS y
    FROM {{ points }}
    WHERE {{ x | name }} > 0 AND {{ y | name }} > 0
) AS logs
GROUP BY floor(x / ln({{ 2.0 }}) + 1e-9)
ORDER BY 1;

-- name: histogram
SELECT {{ floor_log2('size') }} AS bin, floor(value / {{ cell }} + 0.5) AS cell,
    count(*){% if left_out %} - count(left_out.id){% endif %}
FROM {{ values }} AS tested
{% if left_out %}LEFT JOIN {{ left_out }} AS left_out ON left_out.id = tested.id{% endif %}
GROUP BY 1, 2;

-- name: surprises
-- Within each bin of sizes, the surprise is linear in the value.
SELECT tested.*, value - median AS excess, at_median + slope * (value - median) AS surprise
FROM {{ values }} AS tested
JOIN {{ peers }} AS peers ON peers.bin = {{ floor_log2('size') }};

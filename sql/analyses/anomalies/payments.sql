-- Payments: the log's events that have an amount above 0, as the detectors of money share them.
--
-- A *leg* is a payment as one of its ends sees it: `side` is 1 for an arrival, and -1 for a
-- departure. Amounts double from one `band` to the next, and from the median, which is in band 0.
-- A `level` is a quarter of a band. Time is cut into periods.
--
-- Whatever a payment is compared with comes from *other periods*: not its own, nor those beside it.
-- So a case, however large, is never part of its own baseline.
--
--     scale_of_amounts(payments);  counts(placed);  shares

-- name: payments
SELECT * FROM {{ log }} WHERE {{ is_money('amount') }};

-- name: scale_of_amounts
-- In a sample: the median amount, the greatest, and how many different ones there are.
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY amount), max(amount), count(DISTINCT amount)
FROM {{ payments }} AS payments
WHERE {{ sampled(every) }};

-- name: legs
SELECT target AS id, 1 AS side, source AS partner, event, amount, time, is_regular
FROM {{ payments }} AS payments
WHERE amount >= {{ min_amount }} AND {{ in_partition('target') }}
UNION ALL
SELECT source, -1, target, event, amount, time, is_regular
FROM {{ payments }} AS payments
WHERE amount >= {{ min_amount }} AND {{ in_partition('source') }};

-- name: placed (partition by hand)
-- The small term keeps the median itself from being rounded down.
SELECT *, CAST(floor((ln(amount) - {{ log_median }}) / {{ log_band }} + 1e-9) AS integer) AS band,
    CAST(floor((ln(amount) - {{ log_median }}) / {{ log_level }} + 1e-9) AS integer) AS level,
    floor((time - {{ start }}) / {{ period }}) AS period
FROM {{ rows }} AS given;

-- name: counts
SELECT level, period, count(*) FILTER (WHERE NOT is_regular) AS payments
FROM {{ payments }} AS payments
GROUP BY level, period;

-- name: total
SELECT coalesce(sum(payments), 0) FROM {{ counts }};

-- name: shares
-- The irregular payments of other periods, and the share of them that is of this level or higher.
-- One is added to both, which stands for the payment that is judged.
WITH cumulative AS (
    SELECT level, period,
        sum(coalesce(payments, 0)) OVER (PARTITION BY period ORDER BY level DESC) AS as_large
    FROM (SELECT DISTINCT level FROM {{ counts }}) AS levels
    CROSS JOIN (SELECT DISTINCT period FROM {{ counts }}) AS periods
    LEFT JOIN {{ counts }} AS counts USING (level, period)
)

SELECT level, period, max(as_large) OVER (PARTITION BY period) AS others,
    as_large / max(as_large) OVER (PARTITION BY period) AS as_large
FROM (
    SELECT level, period, {{ in_other_periods('as_large', 'level') }} + 1 AS as_large
    FROM cumulative
) AS elsewhere;

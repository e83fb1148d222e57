-- What a usual amount is, for rings and light edges.

-- name: usual
-- In a sample of the edges: the median amount, and the MAD of the amounts' logarithms.
WITH logs AS (
    SELECT ln({{ amount }}) AS amount
    FROM {{ edges }}
    WHERE {{ amount }} > 0 AND source <> target AND {{ sampled(every) }}
),

usual AS (SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY amount) AS middle FROM logs)

SELECT exp(max(middle)), percentile_cont(0.5) WITHIN GROUP (ORDER BY abs(amount - middle))
FROM logs CROSS JOIN usual;

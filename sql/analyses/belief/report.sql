-- What the report needs of the results of belief.

-- name: belief_units
SELECT max(abs(prior)), max(abs(belief))
FROM {{ beliefs }};

-- name: beliefs
-- As shares of the largest, since priors may be of any magnitude.
SELECT {{ ratio('prior', prior_unit) }} AS x, {{ ratio('belief', belief_unit) }} AS y
FROM {{ beliefs }};

-- name: leanings
-- The beliefs of nodes without a prior, by side, in logarithmic bins.
SELECT positive, max(magnitude), count(*)
FROM (
    SELECT belief > 0 AS positive, abs(belief) AS magnitude
    FROM {{ beliefs }}
    WHERE prior = 0 AND belief <> 0
) AS leanings
GROUP BY positive, floor(log10(magnitude) * {{ per_decade }})
ORDER BY 1, 2;

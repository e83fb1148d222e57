-- What the report needs of the results of pagerank.

-- name: rank_bins
-- Narrow logarithmic bins, from the top, with all that the likelihood of a tail needs.
SELECT min(pagerank), max(pagerank), avg(pagerank), avg(ln(pagerank)), count(*)
FROM {{ ranks }}
WHERE pagerank > 0
GROUP BY floor(log10(pagerank) * {{ per_decade }})
ORDER BY 1 DESC;

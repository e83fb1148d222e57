-- The timeline of a burst's finding.

-- name: time_span
SELECT min(time), max(time) FROM {{ pairs }} AS pairs;

-- name: bars
-- For the timelines: the new pairs in each of some equal spans of time.
SELECT {{ bisect('time', bounds) }}, count(*)
FROM {{ pairs }} AS pairs
WHERE time IS NOT NULL AND {{ sampled(every) }}
GROUP BY 1;

-- name: own_bars
-- For a finding: the same bars for one node, and when it met the burst's partners.
SELECT {{ bisect('time', bounds) }}, count(*), min(time) FILTER (WHERE in_pattern),
    max(time) FILTER (WHERE in_pattern)
FROM {{ edges }} AS edges
WHERE time IS NOT NULL
GROUP BY 1;

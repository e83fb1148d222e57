-- A detector for tests: a node that is paid exactly `amount`, or twice that, is a pattern.

-- name: evidence
SELECT 2 * target + CASE WHEN amount = {{ amount }} THEN 0 ELSE 1 END AS pattern, event, source,
    target
FROM {{ log }}
WHERE amount IN ({{ amount }}, 2 * {{ amount }});

-- name: members
WITH paid AS (
    SELECT *, CAST(count(*) OVER (PARTITION BY pattern) AS {{ DOUBLE }}) AS observed
    FROM {{ evidence }} AS evidence
)

SELECT DISTINCT pattern, target AS id, {{ 'collector' }} AS role, 1 AS place, observed,
    {{ 0.0 }} AS expected, 1000 + observed AS surprise, 1000 + observed AS own_surprise
FROM paid
UNION ALL
SELECT DISTINCT pattern, source, {{ 'payer' }}, 2, observed, {{ 0.0 }}, 1000 + observed,
    {{ as_double('NULL') }}
FROM paid;

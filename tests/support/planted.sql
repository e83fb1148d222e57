-- A detector for tests: a node that is paid exactly `amount` is a pattern, with its payers.

-- name: members
WITH paid AS (
    SELECT source, target, CAST(count(*) OVER (PARTITION BY target) AS {{ DOUBLE }}) AS observed
    FROM {{ log }}
    WHERE amount = {{ amount }}
)

SELECT DISTINCT target AS pattern, target AS id, {{ 'collector' }} AS role, 1 AS place, observed,
    {{ 0.0 }} AS expected, 100 + observed AS surprise, 100 + observed AS own_surprise
FROM paid
UNION ALL
SELECT DISTINCT target, source, {{ 'payer' }}, 2, observed, {{ 0.0 }}, 100 + observed,
    {{ as_double('NULL') }}
FROM paid;

-- name: evidence
SELECT target AS pattern, event, source FROM {{ log }} WHERE amount = {{ amount }};

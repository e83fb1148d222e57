-- The tables of patterns and of flagged nodes, from what each detector found.

-- name: no_members
SELECT CAST(NULL AS {{ TEXT }}) AS kind, CAST(0 AS bigint) AS pattern, 0 AS id,
    CAST(NULL AS {{ TEXT }}) AS role, 0 AS place,
    {{ 0.0 }} AS observed, {{ 0.0 }} AS expected, {{ 0.0 }} AS surprise
WHERE FALSE;

-- name: members
-- Each detector numbers its patterns in its own way.
SELECT CAST({{ kind }} AS {{ TEXT }}) AS kind, CAST(pattern AS bigint) AS pattern,
    CAST(id AS integer) AS id, CAST(role AS {{ TEXT }}) AS role, place,
    {{ as_double('observed') }} AS observed, expected, surprise
FROM {{ found }} AS found;

-- name: patterns
-- Numbered from the most surprising. Rounding keeps the order of ties the same in any unit.
SELECT number AS pattern, kind, id AS node, role, place, observed, expected, surprise
FROM {{ members }} AS members
JOIN (
    SELECT kind, pattern, row_number() OVER (
        ORDER BY floor(max(surprise) * 1000000) DESC, kind, pattern
    ) AS number
    FROM {{ members }}
    GROUP BY kind, pattern
) AS numbered USING (kind, pattern);

-- name: flags
-- A burst's partners did nothing odd themselves. A light edge's did, and get that edge's share.
SELECT id, kind, max(surprise) AS surprise
FROM (
    SELECT id, kind, CASE WHEN role = {{ 'partner' }} THEN surprise / observed ELSE surprise END
        AS surprise
    FROM {{ members }}
    WHERE NOT (kind = {{ 'burst' }} AND role = {{ 'partner' }})
    UNION ALL
    SELECT id, kind, surprise
    FROM {{ egonets }} AS egonets
    JOIN {{ surprises }} AS surprises USING (id)
    WHERE kind IS NOT NULL
) AS flagged
GROUP BY id, kind;

-- name: counts
SELECT kind, count(DISTINCT pattern) FROM {{ members }} GROUP BY kind ORDER BY kind;

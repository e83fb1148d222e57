-- What the detectors share. Each gives a row for every member of every pattern that it finds:
--
--     pattern                       a number that tells the detector's own patterns apart
--     id, role, place               the node, its role as a word, and its position, from 1
--     observed, expected, surprise  the pattern's figures, which are the same in all its rows
--     own_surprise                  the node's surprise in `flags`, or NULL if it is not flagged
--
-- A detector of several kinds adds `kind`. One that reads events also gives each pattern's
-- evidence, as rows of `pattern`, `event` and `source`, and what it set aside as routine.

-- name: no_members
SELECT CAST(NULL AS {{ TEXT }}) AS detector, CAST(NULL AS {{ TEXT }}) AS kind,
    CAST(0 AS bigint) AS pattern, 0 AS id,
    CAST(NULL AS {{ TEXT }}) AS role, 0 AS place, {{ 0.0 }} AS observed, {{ 0.0 }} AS expected,
    {{ 0.0 }} AS surprise, {{ 0.0 }} AS own_surprise
WHERE FALSE;

-- name: typed
SELECT CAST({{ detector }} AS {{ TEXT }}) AS detector,
    CAST({% if has_kinds %}kind{% else %}{{ detector }}{% endif %} AS {{ TEXT }}) AS kind,
    CAST(pattern AS bigint) AS pattern,
    CAST(id AS integer) AS id, CAST(role AS {{ TEXT }}) AS role, place,
    {{ as_double('observed') }} AS observed, expected, surprise, own_surprise
FROM {{ found }} AS found;

-- name: counts
SELECT detector, count(DISTINCT pattern) FROM {{ members }} GROUP BY detector;

-- name: numbers
-- From the most surprising. Rounding keeps the order of ties the same in any unit.
SELECT detector, pattern, row_number() OVER (
    ORDER BY floor(max(surprise) * 1000000) DESC, detector, pattern
) AS number
FROM {{ members }}
GROUP BY detector, pattern;

-- name: patterns
SELECT number AS pattern, kind, id AS node, role, place, observed, expected, surprise
FROM {{ members }} AS members
JOIN {{ numbers }} AS numbers USING (detector, pattern);

-- name: pattern_flags
-- A node may be flagged in one pattern, and only a partner in another.
SELECT number AS pattern, id AS node, max(own_surprise) AS surprise
FROM {{ members }} AS members
JOIN {{ numbers }} AS numbers USING (detector, pattern)
WHERE own_surprise IS NOT NULL
GROUP BY number, id;

-- name: no_evidence
SELECT CAST(0 AS bigint) AS pattern, event, 0 AS source FROM {{ events }} WHERE FALSE;

-- name: evidence
SELECT CAST(number AS bigint) AS pattern, event, source
FROM {{ evidence }} AS evidence
JOIN {{ numbers }} AS numbers USING (pattern)
WHERE detector = {{ detector }};

-- name: pattern_events
-- The stored events have the labels, and every digit of the times.
SELECT pattern, events.event, events.source, events.target, events.amount, events.time
FROM {{ evidence }} AS evidence
JOIN {{ nodes }} AS nodes ON nodes.id = evidence.source
JOIN {{ events }} AS events ON events.event = evidence.event AND events.source = nodes.node;

-- name: no_routine
SELECT CAST(NULL AS {{ TEXT }}) AS reason, 0 AS node, 0 AS partner, CAST(0 AS bigint) AS events
WHERE FALSE;

-- name: routine
SELECT CAST({{ reason }} AS {{ TEXT }}) AS reason, CAST(id AS integer) AS node,
    CAST(partner AS integer) AS partner, CAST(events AS bigint) AS events
FROM {{ routine }} AS routine;

-- name: routine_counts
SELECT reason, count(*), sum(events) FROM {{ routine }} GROUP BY reason ORDER BY reason;

-- name: flags
-- The nodes that the detectors flag, and those that OddBall does.
SELECT id, kind, max(own_surprise) AS surprise
FROM {{ members }}
WHERE own_surprise IS NOT NULL
GROUP BY id, kind
UNION ALL
SELECT id, kind, surprise
FROM {{ egonets }} AS egonets
JOIN {{ surprises }} AS surprises USING (id)
WHERE kind IS NOT NULL;

-- name: usual_amount
-- In a sample of the edges: the median amount, and the MAD of the amounts' logarithms.
WITH logs AS (
    SELECT ln({{ amount }}) AS amount
    FROM {{ edges }} AS edges
    WHERE {{ amount }} > 0 AND source <> target AND {{ sampled(every) }}
),

usual AS (SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY amount) AS middle FROM logs)

SELECT exp(max(middle)), percentile_cont(0.5) WITHIN GROUP (ORDER BY abs(amount - middle))
FROM logs CROSS JOIN usual;

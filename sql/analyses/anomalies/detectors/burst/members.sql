-- The events and the partners of the bursts that search.sql found.
--
--     history;  routine.sql;  inside;  chosen;  members;  evidence

-- name: history
-- All events of the nodes that burst in a role. One is `in_window` if it lies there, and, in the
-- search for new partners, its pair began there.
SELECT pattern, repeats, partner, event, listed_source, amount, time, is_regular, is_new,
    time BETWEEN since AND until AND (repeats = 1 OR is_new) AS in_window
FROM (
    SELECT pattern, repeats, partner, event, listed_source, amount, time, since, until,
        bool_or(is_regular) OVER (PARTITION BY pattern, repeats, partner) AS is_regular,
        min(time) OVER (PARTITION BY pattern, repeats, partner) >= since AS is_new
    FROM {{ ends }} AS ends
    JOIN {{ bursts }} AS bursts USING (id)
    WHERE time IS NOT NULL AND role = {{ role }}
) AS of_pairs;

-- name: inside (by hashing)
-- The events of each pattern's greater burst. One of repeats must be half repeats at least.
SELECT pattern, repeats, id, role, observed, expected, surprise, partner, event, listed_source
FROM (
    SELECT *, row_number() OVER (PARTITION BY pattern ORDER BY observed DESC, repeats) AS place
    FROM {{ bursts }} AS bursts
    JOIN (
        SELECT pattern, repeats, count(DISTINCT CASE WHEN is_new THEN partner END) AS newcomers
        FROM {{ history }}
        WHERE in_window
        GROUP BY pattern, repeats
    ) AS counted USING (pattern, repeats)
    WHERE repeats = 0 OR 2 * newcomers <= observed
) AS ranked
JOIN {{ history }} AS history USING (pattern, repeats)
WHERE place = 1 AND in_window AND (repeats = 1 OR NOT is_regular);

-- name: chosen (by hashing)
-- Repeats burst at both their ends. Such a burst is dropped if greater ones have half its events.
SELECT *
FROM {{ inside }}
WHERE repeats = 0 OR pattern IN (
    SELECT pattern
    FROM (
        SELECT pattern, observed, row_number() OVER (
            PARTITION BY event, listed_source ORDER BY observed DESC, role DESC, pattern
        ) AS claim
        FROM {{ inside }}
    ) AS claims
    WHERE claim = 1
    GROUP BY pattern
    HAVING 2 * count(*) > max(observed)
);

-- name: members
-- The partners did nothing odd themselves, so they are not flagged.
SELECT pattern, id, role, 1 AS place, observed, expected, surprise, surprise AS own_surprise
FROM {{ chosen }}
UNION
SELECT pattern, partner, {{ 'partner' }}, 2, observed, expected, surprise, NULL FROM {{ chosen }};

-- name: evidence
SELECT pattern, event, listed_source AS source FROM {{ chosen }};

-- Wake-ups: a node that was long silent suddenly pays out far more than it ever did.
--
-- Time is cut into `cells` as long as the window. A *return* is a node's first leg after a long
-- silence, and its waking legs are those of the window from there. Its surprise multiplies the
-- chance of such a silence at the node's earlier pace, the share of payments as large as each
-- waking one, and the chance of so far exceeding its peak, which is taken to fall in proportion. It
-- corrects for the number of returns after as long a silence. ../payments.sql defines a leg.
--
--     returns(cells(legs));  waking_legs;  woken(as_long);  members and evidence

-- name: legs
-- Any act of the node ends a silence, with an amount or without. Dust that it is sent does not.
SELECT id, side, partner, event, time, is_regular,
    CASE WHEN {{ is_money('amount') }} THEN amount END AS amount
FROM (
    SELECT source AS id, -1 AS side, target AS partner, event, amount, time, is_regular
    FROM {{ log }}
    WHERE {{ in_partition('source') }}
    UNION ALL
    SELECT target, 1, source, event, amount, time, is_regular
    FROM {{ log }}
    WHERE (amount IS NULL OR amount >= {{ dust }}) AND {{ in_partition('target') }}
) AS ends;

-- name: cells
-- A window may straddle two cells, so `paid` adds the one before.
SELECT id, cell, legs, began, ended,
    sum(paid) OVER (PARTITION BY id ORDER BY cell RANGE 1 PRECEDING) AS paid
FROM (
    SELECT id, floor(time / {{ window }}) AS cell, count(*) AS legs, min(time) AS began,
        max(time) AS ended, coalesce(sum(amount) FILTER (WHERE side = -1), 0) AS paid
    FROM {{ legs }} AS legs
    GROUP BY 1, 2
) AS summed;

-- name: returns (partition by hand)
-- The `peak` bounds what the node paid in any window before.
-- `of_silence` is minus the logarithm of its chance, if legs come at random at an unknown pace.
SELECT id, began, silent_since, peak, floor((began - silent_since) / {{ window }}) AS windows,
    (earlier - 1) * ln(1 + (began - silent_since) / (silent_since - first_seen + {{ window }}))
        AS of_silence
FROM (
    SELECT id, began, max(ended) OVER so_far AS silent_since, min(began) OVER so_far AS first_seen,
        {{ as_double('sum(legs) OVER so_far') }} AS earlier, max(paid) OVER so_far AS peak
    FROM {{ cells }} AS cells
    WINDOW so_far AS (
        PARTITION BY id ORDER BY cell ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
) AS successive
WHERE began - silent_since >= {{ min_silence }};

-- name: waking_legs (partition by hand, by hashing)
-- With them comes the last leg before the silence, which shows how long that was.
SELECT id, began, side, partner, event, amount, time, level, period, time >= began AS is_waking
FROM {{ returns }} AS returns
JOIN {{ legs }} AS legs USING (id)
WHERE time = silent_since OR (time BETWEEN began AND began + {{ window }} AND NOT is_regular);

-- name: as_long
-- The returns after a silence of so many windows or more.
SELECT windows, {{ as_double('sum(count(*)) OVER (ORDER BY windows DESC)') }} AS tests
FROM {{ returns }}
GROUP BY windows;

-- name: woken (by hashing)
-- Nodes lapse more often than any steady pace predicts, so the part of the silence is capped. An
-- ordinary payment's share as large is about 1/e, and adds nothing.
SELECT row_number() OVER (ORDER BY id, began) AS pattern, *
FROM (
    SELECT id, began, paid, peak, (
        least(of_silence, {{ max_of_silence }}) + of_amounts
        + ln(paid) - ln({{ min_times_peak }} * greatest(peak, {{ median }})) - ln(tests)
    ) / ln({{ 10.0 }}) AS surprise
    FROM (
        SELECT id, began, sum(amount) AS paid, sum(greatest(-ln(as_large) - 1, 0)) AS of_amounts
        FROM {{ waking_legs }} AS waking_legs
        JOIN {{ shares }} AS shares USING (level, period)
        WHERE side = -1 AND is_waking
        GROUP BY id, began
    ) AS summed
    JOIN {{ returns }} AS returns USING (id, began)
    JOIN {{ as_long }} AS as_long USING (windows)
    WHERE paid / {{ min_times_peak }} >= greatest(peak, {{ median }})
) AS judged
WHERE surprise >= {{ min_surprise }};

-- name: members
SELECT pattern, id, {{ 'woken' }} AS role, 1 AS place, paid AS observed, peak AS expected, surprise,
    surprise AS own_surprise
FROM {{ woken }}
UNION ALL
SELECT pattern, partner, CASE min(side) WHEN -1 THEN {{ 'payee' }} ELSE {{ 'payer' }} END,
    CASE min(side) WHEN -1 THEN 2 ELSE 3 END, paid, peak, surprise, NULL
FROM {{ woken }} AS woken
JOIN {{ waking_legs }} AS waking_legs USING (id, began)
WHERE is_waking
GROUP BY pattern, partner, paid, peak, surprise;

-- name: evidence
SELECT pattern, event, CASE side WHEN 1 THEN partner ELSE id END AS source
FROM {{ woken }} AS woken
JOIN {{ waking_legs }} AS waking_legs USING (id, began);

-- Which relays are odd: those that neither chance nor habit explains.
--
-- A relay's chance adds three things, all from the legs of other periods that are *like* its own,
-- which is from one band below theirs upwards:
--
--     by_chance     the like legs that the node's rate predicts between two of the relay's
--     habit         the share of the node's like legs that it relays, as escrow does
--     payers_habit  the share of the payer's like payments that are passed on, as top-ups are
--
-- The payee's habit is added too, but at half weight in logarithms: routine and odd money alike
-- leave by the same few exits. A habit takes two periods, so that one other case is none.
--
--     relayed;  activity;  usual;  compared;  judged;  odd;  odd_legs

-- name: relayed (partition by hand)
-- For each end of a relay: its legs in its own relays, and those in its partners'.
SELECT id, side, band, period, CAST(sum(own) AS integer) AS own,
    CAST(sum(1 - own) AS integer) AS theirs
FROM (
    SELECT id, side, band, period, 1 AS own FROM {{ relays }} WHERE {{ in_partition('id') }}
    UNION ALL
    SELECT partner, -side, band, period, 0 FROM {{ relays }} WHERE {{ in_partition('partner') }}
) AS ends
GROUP BY id, side, band, period;

-- name: activity (partition by hand, by hashing)
-- All the legs of those ends.
SELECT id, side, band, period, legs, irregular, coalesce(own, 0) AS own,
    coalesce(theirs, 0) AS theirs
FROM (
    SELECT id, side, band, period, CAST(count(*) AS integer) AS legs,
        CAST(count(*) FILTER (WHERE NOT is_regular) AS integer) AS irregular
    FROM {{ legs }} AS legs
    JOIN (SELECT DISTINCT id, side FROM {{ relayed }} WHERE {{ in_partition('id') }}) AS ends
        USING (id, side)
    GROUP BY id, side, band, period
) AS counted
LEFT JOIN {{ relayed }} AS relayed USING (id, side, band, period);

-- name: usual (partition by hand, by hashing)
-- What each end does apart from a relay. If it is busier around the relay, that `rate` counts. A
-- node that is seen in no other period had less time for those legs.
SELECT id, side, band, period, irregular, all_far >= {{ min_hub_legs }} AS is_hub,
    greatest(
        (far + 1) / {{ far_time }},
        near / CASE WHEN all_far = 0 THEN {{ new_time }} ELSE {{ near_time }} END
    ) AS rate,
    CASE WHEN their_first < their_last THEN theirs / (irregular + {{ prior_legs }}) ELSE 0 END
        AS their_habit
FROM (
    SELECT id, side, band, period,
        sum(CASE WHEN is_far THEN legs ELSE 0 END) AS all_far,
        sum(CASE WHEN is_like AND is_far THEN legs ELSE 0 END) AS far,
        sum(CASE WHEN is_like AND is_far THEN irregular ELSE 0 END) AS irregular,
        sum(CASE WHEN is_like AND is_far THEN theirs ELSE 0 END) AS theirs,
        sum(CASE WHEN is_like AND NOT is_far THEN legs - greatest(own, theirs) ELSE 0 END) AS near,
        min(CASE WHEN is_like AND is_far AND theirs > 0 THEN other END) AS their_first,
        max(CASE WHEN is_like AND is_far AND theirs > 0 THEN other END) AS their_last
    FROM (
        SELECT id, side, here.band, here.period, there.period AS other, there.legs,
            there.irregular, there.own, there.theirs, there.band >= here.band - 1 AS is_like,
            abs(here.period - there.period) > 1 AS is_far
        FROM (SELECT * FROM {{ activity }} WHERE own + theirs > 0 AND {{ in_partition('id') }})
            AS here
        JOIN (SELECT * FROM {{ activity }} WHERE {{ in_partition('id') }}) AS there USING (id, side)
    ) AS compared
    GROUP BY id, side, band, period
) AS summed;

-- name: compared (partition by hand, by hashing)
-- A row for each relay, which has its anchor's amount, band, level and period.
SELECT id, anchor, legs, payer, began, amount, band, level, period, irregular, payers_habit,
    payees_habit, legs > 2 AS is_fan, legs > 2 AND parts / (legs - 1) < {{ median }} AS is_takings,
    least(greatest(arriving, leaving) * greatest((ended - began) / (legs - 1), {{ min_gap }}), 1)
        AS by_chance
FROM (
    SELECT relays.id, anchor, count(*) AS legs, min(time) AS began, max(time) AS ended,
        min(partner) FILTER (WHERE relays.side = 1) AS payer,
        sum(amount) FILTER (WHERE event <> anchor) AS parts,
        max(amount) FILTER (WHERE event = anchor) AS amount,
        max(relays.band) FILTER (WHERE event = anchor) AS band,
        max(level) FILTER (WHERE event = anchor) AS level,
        max(relays.period) FILTER (WHERE event = anchor) AS period,
        max(own.irregular) FILTER (WHERE event = anchor) AS irregular,
        avg(own.rate) FILTER (WHERE relays.side = 1) AS arriving,
        avg(own.rate) FILTER (WHERE relays.side = -1) AS leaving,
        avg(other.their_habit) FILTER (WHERE relays.side = 1) AS payers_habit,
        avg(other.their_habit) FILTER (WHERE relays.side = -1) AS payees_habit
    FROM {{ relays }} AS relays
    JOIN {{ usual }} AS own USING (id, side, band, period)
    JOIN {{ usual }} AS other ON other.id = relays.partner AND other.side = -relays.side
        AND other.band = relays.band AND other.period = relays.period
    WHERE {{ in_partition('relays.id') }}
    GROUP BY relays.id, anchor
) AS summed;

-- name: judged (partition by hand, by hashing)
-- What a payer's habit explains is no habit of the node's: who tops up to buy may still be a mule.
WITH counted AS (
    SELECT id, band, period, count(*) FILTER (WHERE payers_habit < {{ max_chance }}) AS relays
    FROM {{ compared }}
    WHERE {{ in_partition('id') }}
    GROUP BY id, band, period
),

habits AS (
    SELECT id, here.band, here.period, sum(there.relays) AS like_relays
    FROM counted AS here
    JOIN counted AS there USING (id)
    WHERE there.relays > 0 AND there.band >= here.band - 1 AND abs(here.period - there.period) > 1
    GROUP BY id, here.band, here.period
    HAVING min(there.period) < max(there.period)
)

SELECT *, by_chance + habit + payers_habit AS chance
FROM (
    SELECT compared.*, coalesce(like_relays, 0) / (irregular + {{ 1.0 }}) AS habit
    FROM {{ compared }} AS compared
    LEFT JOIN habits USING (id, band, period)
    WHERE {{ in_partition('id') }}
) AS with_habits;

-- name: odd
-- Some relays have no explanation in any log, so their share of the payments is added to the
-- chance. Times the share of payments as large, that is how `rare` the relay is.
WITH unexplained AS (
    SELECT is_fan, period, {{ in_other_periods('nodes', 'is_fan') }} + 1 AS nodes
    FROM (
        SELECT is_fan, period,
            count(DISTINCT CASE WHEN chance + payees_habit < {{ max_chance }} THEN id END) AS nodes
        FROM {{ judged }}
        GROUP BY is_fan, period
    ) AS counted
)

SELECT CAST(row_number() OVER (ORDER BY id, began, amount, payer) AS integer) AS relay, *
FROM (
    SELECT id, anchor, legs, payer, began, amount, by_chance, as_large,
        sqrt((chance + nodes / others) * (chance + payees_habit + nodes / others)) * as_large
            AS rarity
    FROM {{ judged }} AS judged
    JOIN unexplained USING (is_fan, period)
    JOIN {{ shares }} AS shares USING (level, period)
    WHERE sqrt(chance * (chance + payees_habit)) < {{ max_chance }} AND NOT is_takings
) AS rated
WHERE rarity < {{ max_rarity }};

-- name: odd_legs (by hashing)
SELECT relay, legs.id, legs.side, partner, event, legs.amount, time, legs.band,
    odd.legs > 2 AND event <> anchor AS is_part, rate AS partners_rate, is_hub
FROM {{ relays }} AS legs
JOIN {{ odd }} AS odd USING (id, anchor)
JOIN {{ usual }} AS other ON other.id = legs.partner AND other.side = -legs.side
    AND other.band = legs.band AND other.period = legs.period;

-- name: of_habit
-- This and the next two are for the table of what was set aside.
SELECT id, NULL AS partner, sum(legs) AS events
FROM {{ judged }}
WHERE habit >= {{ max_chance }}
GROUP BY id;

-- name: of_payers
SELECT payer AS id, NULL AS partner, sum(legs) AS events
FROM {{ judged }}
WHERE habit < {{ max_chance }} AND payers_habit >= {{ max_chance }} AND NOT is_fan
GROUP BY payer;

-- name: of_takings
SELECT id, NULL AS partner, sum(legs) AS events
FROM {{ judged }}
WHERE is_takings AND chance < {{ max_chance }}
GROUP BY id;

-- name: usual_wait
-- In a sample of the nodes: the median time from an arrival to the node's next departure.
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY next_departure - time)
FROM (
    SELECT side, time, min(CASE WHEN side = -1 THEN time END) OVER (
        PARTITION BY id ORDER BY time DESC, side ROWS UNBOUNDED PRECEDING
    ) AS next_departure
    FROM {{ legs }} AS legs
    WHERE id % {{ every }} = 0
) AS successive
WHERE side = 1;

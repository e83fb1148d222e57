-- Relays: money that a node receives and soon passes on, less a small share.
--
-- A relay is one arrival with one departure, which is a *pair*, or one leg with several smaller
-- ones of the other side that add up to it, which is a *fan*. It is known by its node and its
-- `anchor`: the fan's one leg, or the pair's departure. No leg is in two relays, none is regular,
-- and none goes back to where the money came from. ../../payments.sql has the legs.
--
-- Each leg is compared with a bounded number of others, so a hub costs no more than its events.
--
--     in_turn;  pairs;  unpaired(paired);  fans;  relays

-- name: in_turn (partition by hand)
-- `turn` counts a node's arrivals so far, within a `bin` of like amounts. An arrival is also in the
-- bin below, if it may leave as an amount of that one.
WITH binned AS (
    SELECT *, floor((ln(amount) - {{ log_median }}) / {{ log_bin }}) AS own_bin,
        floor((ln(amount) + {{ log_share }} - {{ log_median }}) / {{ log_bin }}) AS least_bin
    FROM {{ legs }} AS legs
    WHERE NOT is_regular
)

SELECT *
FROM (
    SELECT id, side, partner, event, amount, time, bin, CAST(sum(greatest(side, 0)) OVER (
        PARTITION BY id, bin ORDER BY time, side DESC, partner, amount ROWS UNBOUNDED PRECEDING
    ) AS integer) AS turn
    FROM (
        SELECT *, CAST(own_bin AS integer) AS bin FROM binned
        UNION ALL
        SELECT *, CAST(least_bin AS integer) FROM binned WHERE side = 1 AND least_bin < own_bin
    ) AS bins
) AS counted
WHERE turn > 0;

-- name: pairs (partition by hand, by hashing)
-- A departure takes the latest of the last few arrivals that fits, and that takes the first of them.
WITH fitting AS (
    SELECT id, departure.event AS anchor, arrival.event AS arrival, departure.time,
        departure.partner, departure.amount,
        row_number() OVER (PARTITION BY id, departure.event ORDER BY step) AS choice
    FROM (
        SELECT own.*, step, turn - step AS earlier_turn
        FROM {{ in_turn }} AS own CROSS JOIN {{ steps }} AS steps
        WHERE side = -1 AND turn > step AND {{ in_partition('id') }}
    ) AS departure
    JOIN (
        SELECT *, turn AS earlier_turn FROM {{ in_turn }} WHERE side = 1 AND {{ in_partition('id') }}
    ) AS arrival USING (id, bin, earlier_turn)
    WHERE departure.time - arrival.time <= {{ max_hold }} AND departure.partner <> arrival.partner
        AND departure.amount BETWEEN {{ min_share }} * arrival.amount AND arrival.amount
)

SELECT id, anchor, arrival
FROM (
    SELECT *, row_number() OVER (PARTITION BY id, arrival ORDER BY time, partner, amount) AS place
    FROM fitting
    WHERE choice = 1
) AS chosen
WHERE place = 1;

-- name: paired
SELECT id, anchor, anchor AS event, -1 AS side FROM {{ pairs }} WHERE {{ in_partition('id') }}
UNION ALL
SELECT id, anchor, arrival, 1 FROM {{ pairs }} WHERE {{ in_partition('id') }};

-- name: unpaired (partition by hand, by hashing)
SELECT id, side, partner, event, amount, time, floor(time / {{ max_wait }}) AS cell
FROM {{ legs }} AS legs
LEFT JOIN {{ paired }} AS paired USING (id, side, event)
WHERE anchor IS NULL AND NOT is_regular;

-- name: fans (partition by hand, by hashing)
-- An anchor is one of a node's few greatest legs of its time. Its parts are the smaller legs before
-- a departure or after an arrival, up to where they add up to it and are closest together.
WITH anchors AS (
    SELECT id, side, partner, event, amount, time, cell + side * step AS cell
    FROM (
        SELECT *, row_number() OVER (
            PARTITION BY id, side, cell ORDER BY amount DESC, time, partner
        ) AS place
        FROM {{ unpaired }}
        WHERE amount >= {{ median }} AND {{ in_partition('id') }}
    ) AS ranked
    JOIN {{ steps }} AS steps ON step < 2
    WHERE place <= {{ max_anchors }}
),

summed AS (
    SELECT *, count(*) OVER so_far AS parts, power(sum(share) OVER so_far, -side) AS passed
    FROM (
        SELECT anchor.id, anchor.event AS anchor, anchor.amount AS whole, anchor.time AS anchor_time,
            part.side, part.event, part.partner, part.amount, part.amount / anchor.amount AS share,
            anchor.side * (part.time - anchor.time) AS wait
        FROM anchors AS anchor
        JOIN {{ unpaired }} AS part
            ON part.id = anchor.id AND part.cell = anchor.cell AND part.side = -anchor.side
        WHERE anchor.side * (part.time - anchor.time) BETWEEN 0 AND {{ max_wait }}
            AND part.amount BETWEEN {{ 1e-6 }} * anchor.amount AND {{ min_share }} * anchor.amount
            AND part.partner <> anchor.partner AND {{ in_partition('part.id') }}
    ) AS parts
    WINDOW so_far AS (
        PARTITION BY id, anchor ORDER BY wait, partner, amount ROWS UNBOUNDED PRECEDING
    )
)

SELECT id, anchor, whole, anchor_time, side, event
FROM (
    SELECT *, max(CASE WHEN pace = best_pace THEN parts END) OVER (PARTITION BY id, anchor) AS size
    FROM (
        SELECT *, min(pace) OVER (PARTITION BY id, anchor) AS best_pace
        FROM (
            SELECT *, CASE
                WHEN parts >= {{ min_parts }} AND passed BETWEEN {{ min_share }} AND {{ 1 + 1e-9 }}
                    THEN wait / parts
            END AS pace
            FROM summed
        ) AS paced
    ) AS compared
) AS sized
WHERE parts <= size;

-- name: relays (partition by hand, by hashing)
-- Each relay's legs. Of fans that share a leg, the greatest stays.
WITH fanned AS (
    SELECT id, anchor, whole, anchor_time, side, event FROM {{ fans }} WHERE {{ in_partition('id') }}
    UNION
    SELECT id, anchor, whole, anchor_time, -side, anchor FROM {{ fans }}
    WHERE {{ in_partition('id') }}
),

kept AS (
    SELECT id, anchor, event, side
    FROM (
        SELECT *, max(claim) OVER (PARTITION BY id, anchor) AS worst_claim
        FROM (
            SELECT *, row_number() OVER (
                PARTITION BY id, side, event ORDER BY whole DESC, anchor_time, anchor
            ) AS claim
            FROM fanned
        ) AS claims
    ) AS judged
    WHERE worst_claim = 1
    UNION ALL
    SELECT * FROM {{ paired }} AS paired
)

SELECT id, anchor, side, partner, event, amount, time, band, level, period
FROM kept
JOIN {{ legs }} AS legs USING (id, side, event);

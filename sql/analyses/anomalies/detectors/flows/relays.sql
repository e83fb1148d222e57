-- Relays: money that a node receives and soon passes on, less a small share.
--
-- A relay is one arrival with one departure, which is a *pair*, or one leg with several smaller
-- ones of the other side that add up to it, which is a *fan*. It is known by its node and its
-- `anchor`: the fan's one leg, or the pair's departure. No leg is in two relays, none is regular,
-- and none goes back to where the money came from. ../../payments.sql has the legs.
--
-- Each leg is compared with a bounded number of others, so a hub costs no more than its events.
--
--     in_turn(positioned);  pairs;  unpaired(paired);  fans;  relays

-- name: positioned
-- The whole part of a leg's `position` is its bin of like amounts.
SELECT id, side, partner, event, amount, time,
    (ln(amount) - {{ log_median }}) / {{ log_bin }} AS position
FROM {{ legs }} AS legs
WHERE NOT is_regular;

-- name: in_turn (partition by hand)
-- `turn` counts a node's arrivals so far, within a `bin`. An arrival is also in the bin below,
-- if it may leave as an amount of that one. A departure long after any is left out.
SELECT id, side, partner, event, amount, time, bin, turn
FROM (
    SELECT *, CAST(count(*) FILTER (WHERE side = 1) OVER so_far AS integer) AS turn,
        max(CASE WHEN side = 1 THEN time END) OVER so_far AS last_arrival
    FROM (
        SELECT *, CAST(floor(position) AS integer) AS bin FROM {{ positioned }} AS own
        UNION ALL
        SELECT *, CAST(floor(position) AS integer) - 1
        FROM {{ positioned }} AS below
        WHERE side = 1 AND floor(position + {{ log_share / log_bin }}) < floor(position)
    ) AS bins
    WINDOW so_far AS (
        PARTITION BY id, bin ORDER BY time, side DESC, partner, amount ROWS UNBOUNDED PRECEDING
    )
) AS counted
WHERE time - last_arrival <= {{ max_hold }};

-- name: pairs (partition by hand, by hashing)
-- A departure takes the latest of the last few arrivals that fits. An arrival takes the first
-- departure that took it.
WITH fitting AS (
    SELECT id, departure.event AS anchor, departure.partner AS payee, departure.amount AS paid,
        departure.time AS left_at, arrival.event, arrival.partner, arrival.amount, arrival.time,
        row_number() OVER (PARTITION BY id, departure.event ORDER BY step) AS choice
    FROM (
        SELECT own.*, step, turn - step AS earlier_turn
        FROM {{ in_turn }} AS own CROSS JOIN {{ steps }} AS steps
        WHERE side = -1 AND turn > step AND {{ in_partition('id') }}
    ) AS departure
    JOIN (
        SELECT *, turn AS earlier_turn
        FROM {{ in_turn }}
        WHERE side = 1 AND {{ in_partition('id') }}
    ) AS arrival USING (id, bin, earlier_turn)
    WHERE departure.time - arrival.time <= {{ max_hold }}
        AND departure.amount BETWEEN {{ min_share }} * arrival.amount AND arrival.amount
)

SELECT *
FROM (
    SELECT *, row_number() OVER (PARTITION BY id, event ORDER BY left_at, payee, paid) AS place
    FROM fitting
    WHERE choice = 1
) AS chosen
WHERE place = 1;

-- name: paired
-- A refund is no relay, but its legs are spent.
SELECT id, anchor, 1 AS side, partner, event, amount, time, partner = payee AS is_refund
FROM {{ pairs }}
WHERE {{ in_partition('id') }}
UNION ALL
SELECT id, anchor, -1, payee, anchor, paid, left_at, partner = payee
FROM {{ pairs }}
WHERE {{ in_partition('id') }};

-- name: unpaired (partition by hand, by hashing)
SELECT id, side, legs.partner, event, legs.amount, legs.time,
    floor(legs.time / {{ max_wait }}) AS cell
FROM {{ legs }} AS legs
LEFT JOIN {{ paired }} AS paired USING (id, side, event)
WHERE anchor IS NULL AND NOT is_regular;

-- name: fans (partition by hand, by hashing)
-- An anchor is one of a node's few greatest legs of its time. Its parts are the smaller legs before
-- a departure or after an arrival, as far as they add up to it and keep their quickest `pace`.
WITH anchors AS (
    SELECT id, side, partner, event, amount, time, cell + side * step AS cell
    FROM (
        SELECT *, row_number() OVER (
            PARTITION BY id, side, cell ORDER BY amount DESC, time, partner
        ) AS place
        FROM {{ unpaired }}
        WHERE amount >= {{ min_anchor }} AND {{ in_partition('id') }}
    ) AS ranked
    JOIN {{ steps }} AS steps ON step < 2
    WHERE place <= {{ max_anchors }}
),

summed AS (
    SELECT *, count(*) OVER so_far AS parts, sum(amount) OVER so_far / whole AS share
    FROM (
        SELECT anchor.id, anchor.event AS anchor, anchor.partner AS anchor_partner,
            anchor.amount AS whole, anchor.time AS anchor_time, part.side, part.partner, part.event,
            part.amount, part.time, anchor.side * (part.time - anchor.time) AS wait
        FROM anchors AS anchor
        JOIN {{ unpaired }} AS part
            ON part.id = anchor.id AND part.cell = anchor.cell AND part.side = -anchor.side
        WHERE anchor.side * (part.time - anchor.time) BETWEEN 0 AND {{ max_wait }}
            AND part.amount <= {{ min_share }} * anchor.amount
            AND part.partner <> anchor.partner AND {{ in_partition('part.id') }}
    ) AS parts
    WINDOW so_far AS (
        PARTITION BY id, anchor ORDER BY wait, partner, amount ROWS UNBOUNDED PRECEDING
    )
)

SELECT id, anchor, anchor_partner, whole, anchor_time, side, partner, event, amount, time, parts
FROM (
    SELECT *, max(CASE WHEN pace <= {{ pace_slack }} * best_pace THEN parts END)
        OVER (PARTITION BY id, anchor) AS size
    FROM (
        SELECT *, min(pace) OVER (PARTITION BY id, anchor) AS best_pace
        FROM (
            -- The small term allows for the rounding of sums.
            SELECT *, CASE
                WHEN parts >= {{ min_parts }}
                    AND power(share, -side) BETWEEN {{ min_share }} AND {{ 1 + 1e-9 }}
                    THEN wait / parts
            END AS pace
            FROM summed
            WHERE share * {{ min_share }} <= 1
        ) AS paced
    ) AS compared
    WHERE best_pace IS NOT NULL
) AS sized
WHERE parts <= size;

-- name: relays
-- Each relay's legs. Of fans that share a leg, the greatest stays.
WITH fanned AS (
    SELECT id, anchor, whole, anchor_time, side, partner, event, amount, time
    FROM {{ fans }}
    WHERE {{ in_partition('id') }}
    UNION ALL
    SELECT id, anchor, whole, anchor_time, -side, anchor_partner, anchor, whole, anchor_time
    FROM {{ fans }}
    WHERE parts = 1 AND {{ in_partition('id') }}
)

SELECT id, anchor, side, partner, event, amount, time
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
SELECT id, anchor, side, partner, event, amount, time
FROM {{ paired }} AS paired
WHERE NOT is_refund;

-- The log as the detectors read it: each timed event between two nodes, once, and by id.
--
-- An event is *regular* if its pair deals as a matter of course, as in payroll or rent: the pair's
-- events stretch over a long time, and each third of that time has one of like size or greater.
-- So neither a short run of payments nor a far larger one becomes regular by its own weight.
--
--     distinct_events;  extent;  regular_pairs;  log

-- name: distinct_events (partition by hand)
-- Rows that agree in everything but their key are `copies` of one event.
SELECT {{ least_value('event', key) }} AS event, payer.id AS source, payee.id AS target, amount,
    {{ as_double('time') }} AS time, CAST(count(*) AS integer) AS copies
FROM {{ events }} AS events
JOIN {{ nodes }} AS payer ON payer.node = events.source
JOIN {{ nodes }} AS payee ON payee.node = events.target
WHERE time IS NOT NULL AND payer.id <> payee.id AND {{ in_partition('payer.id') }}
GROUP BY payer.id, payee.id, amount, events.time;

-- name: extent
-- In a sample: the times without the first and last hundredth, which may be mistyped.
SELECT percentile_cont(0.01) WITHIN GROUP (ORDER BY time),
    percentile_cont(0.99) WITHIN GROUP (ORDER BY time),
    count(DISTINCT time), count(*)
FROM {{ events }}
WHERE {{ sampled(every) }};

-- name: regular_pairs (partition by hand)
-- `usual` is the least of the greatest amounts of the three thirds.
SELECT source, target, min(greatest_amount) AS usual
FROM (
    SELECT source, target, max(coalesce(amount, 0)) AS greatest_amount
    FROM {{ events }} AS events
    JOIN (
        SELECT source, target, min(time) AS first_time, max(time) - min(time) AS stretch
        FROM {{ events }}
        WHERE {{ in_partition('source') }}
        GROUP BY source, target
        HAVING count(*) >= 3 AND max(time) - min(time) > {{ min_stretch }}
    ) AS lasting USING (source, target)
    WHERE {{ in_partition('source') }}
    GROUP BY source, target, least(floor(3 * ((time - first_time) / stretch)), 2)
) AS thirds
GROUP BY source, target
HAVING count(*) = 3;

-- name: log (partition by source, events.source)
SELECT event, source, target, amount, time, copies,
    coalesce(coalesce(amount {{ FLUSH }}, 0) / {{ max_times_usual }} <= usual, FALSE) AS is_regular
FROM {{ events }} AS events
LEFT JOIN {{ regular_pairs }} AS regular_pairs USING (source, target);

-- name: regular
-- For the table of what was set aside.
SELECT source AS id, target AS partner, sum(copies) AS events
FROM {{ log }}
WHERE is_regular
GROUP BY source, target;

-- name: services
-- The nodes that deal regularly with many others.
SELECT id
FROM (
    SELECT DISTINCT source AS id, target AS partner FROM {{ log }} WHERE is_regular
    UNION
    SELECT DISTINCT target, source FROM {{ log }} WHERE is_regular
) AS ends
GROUP BY id
HAVING count(*) >= {{ min_partners }};

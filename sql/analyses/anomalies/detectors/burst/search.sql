-- Bursts: a node has far more events in a short window than its rate and the graph's explain.
--
-- The search runs on each pair's first event, which finds many new partners, and again on all
-- events, which finds many `repeats` with a few. A node's clock is the count of the *other* nodes'
-- events, so busy days cancel, and no burst slows its own clock. The node's events should then be
-- spread evenly, from its first on. Its deviance is the greatest binomial log-likelihood ratio of
-- any window (Kulldorff, 1997). surprise.sql compares that with its peers'.
--
-- A *flood* is a burst so large that it distorts the other nodes' clocks. If a search finds one,
-- it runs again with the flood's events off the clock.
--
--     for each search:  starts(marked);  slotted(marked);  slots
--         for each role:  busy;  screened;  peaks(clocked);  beyond_chance;  surprising;  bursts
--         floods

-- name: marked
SELECT source, target, time, is_regular,
    {% if floods %}coalesce(payer.id, payee.id) IS NULL{% else %}TRUE{% endif %} AS on_clock
FROM {{ events }} AS events
{% if floods %}
LEFT JOIN {{ floods }} AS payer
    ON payer.id = source AND payer.role <> 'target' AND time BETWEEN payer.since AND payer.until
LEFT JOIN {{ floods }} AS payee
    ON payee.id = target AND payee.role <> 'source' AND time BETWEEN payee.since AND payee.until
{% endif %}
WHERE time IS NOT NULL;

-- name: starts
-- The first time of each of n slots with equal numbers of events, in a sample.
SELECT DISTINCT min(time)
FROM (
    SELECT time, ntile({{ n }}) OVER (ORDER BY time) AS slot
    FROM {{ events }} AS events
    WHERE on_clock AND {{ sampled(every) }}
) AS sample
GROUP BY slot
ORDER BY 1;

-- name: slotted (partition by source)
-- A pair that goes on to deal regularly moves the clock, but is no gain of a node.
SELECT source, target, time, {{ bisect('time', starts[1:]) }} AS slot, on_clock,
    {% if repeats %}TRUE{% else %}NOT is_regular{% endif %} AS is_gain
FROM {{ events }} AS events;

-- name: slots
SELECT *, CAST(sum(events) OVER (ORDER BY slot) - events AS bigint) AS earlier,
    CAST(sum(events) OVER () AS bigint) AS total
FROM (
    SELECT slot, min(time) AS since, max(time) AS until,
        count(*) FILTER (WHERE on_clock) AS events
    FROM {{ slotted }}
    GROUP BY slot
) AS counted;

-- name: repeating
-- The search for repeats tests the nodes that have some, and any that flooded the search before.
SELECT id FROM {{ pairs }} AS pairs WHERE events > 1
GROUP BY id
HAVING sum(events - 1) >= {{ min_partners }}
{% if floods %}UNION ALL SELECT id FROM {{ floods }}{% endif %};

-- name: busy (for each worker)
-- The nodes to test, with their most events in any one block of slots.
SELECT id, CAST(sum(gained) AS integer) AS size, CAST(max(gained) AS integer) AS peak
FROM (
    SELECT id, count(*) AS gained
    FROM {{ ends }} AS ends
    WHERE is_gain AND {{ dealt_to(worker, 'id') }}
        {% if among %}AND id IN (SELECT id FROM {{ among }} AS among){% endif %}
    GROUP BY id, slot - slot % {{ block }}
) AS blocks
GROUP BY id
HAVING sum(gained) >= {{ min_partners }};

-- name: screened
-- Sliding windows are costly. They are tried on a sample of the nodes, which are the peers, on
-- nodes whose best block shows a part of a surprising deviance, and on any that can fill a block.
SELECT id, is_peer
FROM (
    SELECT *, {{ share }} AS share, {{ sampled(every) }} AS is_peer
    FROM (SELECT *, id AS source, 0 AS target FROM {{ busy }}) AS as_edges
) AS busy
WHERE is_peer OR size >= share * {{ total }}
    OR {{ binomial_excess('peak', 'size', 'share', 1) }} >= {{ min_deviance }};

-- name: no_peers
SELECT id FROM {{ screened }} WHERE NOT is_peer;

-- name: clocked
-- A row for each slot in which one of the `nodes` has events. `own` and `others` count events
-- before the slot, and `own_end` and `others_end` up to its end. `size` counts all of the node's,
-- `rest` the others', and `life` those since its first. A `moment` is a tick of its clock, with the
-- slot as a lower digit, so that no two tie.
SELECT id, since, until, own, own_end, others, others_end, size, rest,
    greatest(rest - first_earlier, {{ min_life }} * rest) AS life,
    CAST(floor({{ as_double('others') }} * {{ ticks }} / rest) AS integer) * {{ ticks }} + slot
        AS moment
FROM (
    SELECT id, slot, since, until, own_end - gained AS own, own_end, size, first_earlier,
        earlier - counted_end + counted AS others, earlier + events - counted_end AS others_end,
        greatest(total - all_counted, 1) AS rest
    FROM (
        SELECT id, slot, since, until, earlier, events, total, gained, counted,
            CAST(sum(gained) OVER so_far AS integer) AS own_end,
            sum(counted) OVER so_far AS counted_end, sum(counted) OVER whole AS all_counted,
            first_value(earlier) OVER so_far AS first_earlier,
            CAST(sum(gained) OVER whole AS integer) AS size
        FROM (
            SELECT id, slot, CAST(count(*) AS integer) AS gained,
                CAST(count(*) FILTER (WHERE on_clock) AS integer) AS counted
            FROM {{ ends }} AS ends
            WHERE is_gain AND id IN (SELECT id FROM {{ nodes }})
                AND {{ dealt_to(worker, 'id') }}
            GROUP BY id, slot
        ) AS gains
        JOIN {{ slots }} AS slots USING (slot)
        WINDOW so_far AS (PARTITION BY id ORDER BY slot ROWS UNBOUNDED PRECEDING),
            whole AS (
                PARTITION BY id ORDER BY slot
                ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING
            )
    ) AS running
) AS both_counts;

-- name: peaks (for each worker)
-- Each node's greatest deviance in the windows of two widths that end at one of its slots.
SELECT id, max(size) AS size, greatest(
    max({{ binomial_excess('narrow_gain', 'size', 'narrow_share', max_share) }}),
    max({{ binomial_excess('wide_gain', 'size', 'wide_share', max_share) }}),
    1
) AS deviance
FROM (
    SELECT id, size,
        own_end - first_value(own) OVER narrow AS narrow_gain,
        own_end - first_value(own) OVER wide AS wide_gain,
        greatest(
            others_end - first_value(others) OVER narrow,
            rest * {{ narrow / ticks }}, {{ min_others }}
        ) / life AS narrow_share,
        greatest(
            others_end - first_value(others) OVER wide,
            rest * {{ wide / ticks }}, {{ min_others }}
        ) / life AS wide_share
    FROM {{ clocked }} AS clocked
    WINDOW narrow AS (PARTITION BY id ORDER BY moment RANGE {{ narrow * ticks }} PRECEDING),
        wide AS (PARTITION BY id ORDER BY moment RANGE {{ wide * ticks }} PRECEDING)
    {{ FENCE }}
) AS windows
GROUP BY id;

-- name: well_known (by hashing)
-- The peers whose size, within a power of 2, is common enough that no burst can set its median.
SELECT size, deviance
FROM (
    SELECT size, deviance, count(*) OVER (PARTITION BY {{ floor_log2('size') }}) AS peers
    FROM {{ peaks }} AS peaks
    JOIN {{ screened }} AS screened USING (id)
    WHERE is_peer
) AS binned
WHERE peers >= {{ min_peers }};

-- name: against_trend
-- Where bursts are usual, the deviance grows with a node's events.
SELECT *, deviance / exp({{ log_constant }} + {{ exponent }} * ln({{ as_double('size') }})) AS value
FROM {{ peaks }};

-- name: beyond_chance (by hashing)
-- The nodes that surprise against shuffled times. Each peer stands for `every` nodes.
SELECT id, value, surprise - ln({{ as_double(every) }}) / ln({{ 10.0 }}) AS among_peers,
    (deviance - {{ log_tests }}) / ln({{ 10.0 }}) AS by_chance
FROM {{ judged }} AS judged
WHERE (deviance - {{ log_tests }}) / ln({{ 10.0 }}) >= {{ min_surprise }};

-- name: quartiles
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY value),
    percentile_cont(0.75) WITHIN GROUP (ORDER BY value)
FROM {{ nodes }};

-- name: surprising
-- A burst must surprise among its peers too, if it has any.
{% if has_peers %}
SELECT id, least(among_peers, by_chance) AS surprise
FROM {{ nodes }}
WHERE among_peers >= {{ min_peer_surprise }} AND value >= {{ min_value }}
{% else %}
SELECT id, by_chance AS surprise FROM {{ nodes }}
{% endif %};

-- name: windows
SELECT id, since, until, observed, size * share AS expected,
    {{ binomial_excess('observed', 'size', 'share', max_share) }} AS deviance
FROM (
    SELECT id, size, first_value(since) OVER recent AS since, until,
        own_end - first_value(own) OVER recent AS observed,
        greatest(
            others_end - first_value(others) OVER recent,
            rest * {{ width / ticks }}, {{ min_others }}
        ) / life AS share
    FROM {{ clocked }}
    WINDOW recent AS (PARTITION BY id ORDER BY moment RANGE {{ width * ticks }} PRECEDING)
) AS shares;

-- name: bursts
-- Each node's window of greatest deviance. A `pattern` is a node in one role.
SELECT CAST(id AS bigint) * 2 {% if role == 'source' %}+ 1{% endif %} AS pattern,
    {% if repeats %}1{% else %}0{% endif %} AS repeats, id, CAST({{ role }} AS {{ TEXT }}) AS role,
    since, until, observed, expected, surprise
FROM (
    SELECT *, row_number() OVER (
        PARTITION BY id ORDER BY deviance DESC, until, since, expected
    ) AS place
    FROM {{ union_all(windows) }} AS windows
) AS ranked
JOIN {{ nodes }} AS nodes USING (id)
WHERE place = 1 AND observed >= greatest({{ min_partners }}, {{ min_times_expected }} * expected);

-- name: floods
SELECT id, role, since, until FROM {{ bursts }} WHERE observed > {{ most }};

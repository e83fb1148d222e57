-- Bursts: a node has far more events in a short window than its rate and the graph's explain.
--
-- The search runs on each pair's first event, which finds many new partners, and again on all
-- events, which finds many `repeats` with a few. A node's clock is the count of the *other* nodes'
-- events, so busy days cancel, and no burst slows its own clock. The node's events should then be
-- spread evenly, from its first on. Its deviance is the greatest binomial log-likelihood ratio of
-- any window (Kulldorff, 1997). surprise.sql compares that with its peers'.
--
--     for each search:  starts;  slotted;  slots
--         for each role:  busy;  screened;  peaks(clocked);  beyond_chance;  surprising;  bursts(windows)
--     history;  routine(returns);  inside;  chosen;  members;  evidence

-- name: starts
-- The first time of each of n slots with equal numbers of events, in a sample.
SELECT DISTINCT min(time)
FROM (
    SELECT time, ntile({{ n }}) OVER (ORDER BY time) AS slot
    FROM {{ events }} AS events
    WHERE time IS NOT NULL AND {{ sampled(every) }}
) AS sample
GROUP BY slot
ORDER BY 1;

-- name: slotted (partition by source)
-- A pair that goes on to deal regularly moves the clock, but is no gain of a node.
SELECT source, target, time, {{ bisect('time', starts[1:]) }} AS slot,
    {% if repeats %}TRUE{% else %}NOT is_regular{% endif %} AS is_gain
FROM {{ events }} AS events
WHERE time IS NOT NULL;

-- name: slots
SELECT slot, min(time) AS since, max(time) AS until, CAST(count(*) AS integer) AS events,
    CAST(sum(count(*)) OVER (ORDER BY slot) - count(*) AS bigint) AS earlier
FROM {{ slotted }}
GROUP BY slot;

-- name: repeating
SELECT id FROM {{ pairs }} AS pairs WHERE events > 1
GROUP BY id
HAVING sum(events - 1) >= {{ min_partners }};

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
        earlier - own_end + gained AS others, earlier + events - own_end AS others_end,
        greatest({{ total }} - size, 1) AS rest
    FROM (
        SELECT id, slot, since, until, earlier, events, gained,
            CAST(sum(gained) OVER so_far AS integer) AS own_end,
            first_value(earlier) OVER so_far AS first_earlier,
            CAST(sum(gained) OVER whole AS integer) AS size
        FROM (
            SELECT id, slot, CAST(count(*) AS integer) AS gained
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
) AS counted;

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

-- name: well_known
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

-- name: beyond_chance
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

-- name: all
SELECT * FROM {{ union_all(parts) }} AS parts;

-- name: history
-- All events of the nodes that burst in a role. One is `in_window` if it lies there, and, in the
-- search for new partners, its pair began there.
SELECT pattern, repeats, partner, event, listed_source, time,
    bool_or(is_regular) OVER pair AS is_regular, min(time) OVER pair >= since AS is_new,
    time BETWEEN since AND until AND (repeats = 1 OR min(time) OVER pair >= since) AS in_window
FROM {{ ends }} AS ends
JOIN {{ bursts }} AS bursts USING (id)
WHERE time IS NOT NULL AND role = {{ role }}
WINDOW pair AS (PARTITION BY pattern, repeats, partner);

-- name: returns
-- The partners that began to deal with a node the other way round, well before or after its burst.
SELECT pattern, repeats, partner
FROM {{ opposite }} AS opposite
JOIN {{ bursts }} AS bursts USING (id)
WHERE role = {{ role }} AND time NOT BETWEEN since - {{ margin }} AND until + {{ margin }};

-- name: routine
-- A burst is routine if its partners deal regularly, if it recurs, if it opens a lasting trade, or
-- if its partners take turns with the node. To see it recur, time is cut into periods as long as
-- the burst, and adjacent ones count once. A trade opens if the node `missed` the events that its
-- later rate gives the time before, and lasts if it has some in each third of the time after.
WITH extents AS (
    SELECT pattern, repeats, count(*) AS events, min(time) AS first_time, max(time) AS last_time,
        count(DISTINCT CASE WHEN is_regular THEN history.partner END) AS regulars,
        {% if returns %}count(DISTINCT answered.partner){% else %}0{% endif %} AS mutuals,
        CASE WHEN repeats = 1 THEN count(*) ELSE count(DISTINCT history.partner) END AS gained
    FROM {{ history }} AS history
    {% if returns %}LEFT JOIN {{ returns }} AS answered USING (pattern, repeats, partner){% endif %}
    WHERE in_window
    GROUP BY pattern, repeats
),

placed AS (
    SELECT pattern, repeats, events, time, first_time, last_time,
        floor((time - first_time) / (last_time - first_time + {{ min_period }})) AS period,
        CASE WHEN time > last_time AND {{ log_end }} - last_time >= {{ min_trade }} THEN
            least(floor(3 * (time - last_time) / ({{ log_end }} - last_time)), 2)
        END AS third
    FROM {{ history }} AS history
    JOIN extents USING (pattern, repeats)
),

recurring AS (
    SELECT pattern, repeats
    FROM (
        SELECT pattern, repeats, min(time) AS time, period - lag(period) OVER (
            PARTITION BY pattern, repeats ORDER BY period
        ) AS step
        FROM placed
        GROUP BY pattern, repeats, period
        HAVING 2 * count(*) >= max(events)
    ) AS like_periods
    WHERE step IS NULL OR step > 1
    GROUP BY pattern, repeats
    HAVING count(*) >= {{ min_times }} AND max(time) - min(time) > {{ min_stretch }}
),

opening AS (
    SELECT pattern, repeats
    FROM (
        SELECT pattern, repeats, max(events) AS events, count(third) AS later,
            count(*) FILTER (WHERE time < first_time) AS earlier,
            count(third) * max(
                (first_time - {{ log.start }}) / greatest({{ log_end }} - last_time, {{ min_trade }})
            ) AS missed,
            least(
                count(*) FILTER (WHERE third = 0), count(*) FILTER (WHERE third = 1),
                count(*) FILTER (WHERE third = 2)
            ) AS quietest
        FROM placed
        GROUP BY pattern, repeats
    ) AS lives
    WHERE missed >= {{ min_missed }} AND earlier <= {{ slight }} * missed
        AND later >= {{ slight }} * events AND quietest >= {{ slight }} * later
)

SELECT pattern, repeats, events, CASE
    WHEN 2 * regulars >= gained THEN {{ 'regular-partners' }}
    WHEN recurring.pattern IS NOT NULL THEN {{ 'recurring-burst' }}
    WHEN opening.pattern IS NOT NULL THEN {{ 'opening' }}
    WHEN 2 * mutuals >= gained THEN {{ 'mutual-partners' }}
END AS reason
FROM extents
LEFT JOIN recurring USING (pattern, repeats)
LEFT JOIN opening USING (pattern, repeats);

-- name: set_aside
SELECT id, CAST(NULL AS integer) AS partner, max(events) AS events
FROM {{ routine }} AS routine
JOIN {{ bursts }} AS bursts USING (pattern, repeats)
WHERE reason = {{ reason }}
GROUP BY id;

-- name: not_routine
SELECT bursts.*
FROM {{ bursts }} AS bursts
JOIN {{ routine }} AS routine USING (pattern, repeats)
WHERE reason IS NULL;

-- name: inside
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

-- name: chosen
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

-- name: time_span
SELECT min(time), max(time) FROM {{ pairs }} AS pairs;

-- name: bars
-- For the timelines: the new pairs in each of some equal spans of time.
SELECT {{ bisect('time', bounds) }}, count(*)
FROM {{ pairs }} AS pairs
WHERE time IS NOT NULL AND {{ sampled(every) }}
GROUP BY 1;

-- name: own_bars
-- For a finding: the same bars for one node, and when it met the burst's partners.
SELECT {{ bisect('time', bounds) }}, count(*), min(time) FILTER (WHERE in_pattern),
    max(time) FILTER (WHERE in_pattern)
FROM {{ edges }} AS edges
WHERE time IS NOT NULL
GROUP BY 1;

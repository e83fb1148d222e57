-- A burst is routine if its partners deal regularly, if it recurs, if it opens a lasting activity,
-- if its partners take turns with the node, or if it is one of several of small amounts. `history`
-- is from members.sql.
--
--     returns;  extents;  reasons(recurring, opening);  set_aside;  not_routine

-- name: returns
-- The partners that began to deal with a node the other way round, well before or after its burst.
SELECT pattern, repeats, partner
FROM {{ opposite }} AS opposite
JOIN {{ bursts }} AS bursts USING (id)
WHERE role = {{ role }} AND time NOT BETWEEN since - {{ margin }} AND until + {{ margin }};

-- name: extents (by hashing)
-- `gained` is what the search counted: the partners, or for repeats the events.
SELECT pattern, repeats, count(*) AS events, min(time) AS first_time, max(time) AS last_time,
    CASE WHEN repeats = 1 THEN count(*) ELSE count(DISTINCT history.partner) END AS gained,
    count(DISTINCT CASE WHEN is_regular THEN history.partner END) AS regulars,
    count(*) FILTER (WHERE amount < {{ median }}) >= {{ min_small }} * count(*) AS is_small,
    {% if returns %}count(DISTINCT answered.partner){% else %}0{% endif %} AS mutuals
FROM {{ history }} AS history
{% if returns %}LEFT JOIN {{ returns }} AS answered USING (pattern, repeats, partner){% endif %}
WHERE in_window
GROUP BY pattern, repeats;

-- name: recurring
-- Time is cut into periods as long as the burst. Those with half as many events or more are like
-- it, and adjacent ones count once.
SELECT pattern, repeats
FROM (
    SELECT pattern, repeats, min(time) AS time,
        period - lag(period) OVER (PARTITION BY pattern, repeats ORDER BY period) AS step
    FROM (
        SELECT pattern, repeats, events, time,
            floor((time - first_time) / (last_time - first_time + {{ min_period }})) AS period
        FROM {{ history }} AS history
        JOIN {{ extents }} AS extents USING (pattern, repeats)
    ) AS placed
    GROUP BY pattern, repeats, period
    HAVING 2 * count(*) >= max(events)
) AS like_periods
WHERE step IS NULL OR step > 1
GROUP BY pattern, repeats
HAVING count(*) >= {{ min_times }} AND max(time) - min(time) > {{ min_stretch }};

-- name: opening
-- An activity is new if the node lacks the events that its later rate makes `due` before the burst.
-- It lasts if the node has its share of them in each third of the time after.
SELECT pattern, repeats
FROM (
    SELECT pattern, repeats, max(events) AS events, count(third) AS later,
        count(*) FILTER (WHERE time < first_time) AS earlier,
        count(third) * max((first_time - {{ start }}) / nullif({{ end }} - last_time, 0)) AS due,
        least(
            count(*) FILTER (WHERE third = 0), count(*) FILTER (WHERE third = 1),
            count(*) FILTER (WHERE third = 2)
        ) AS quietest
    FROM (
        SELECT pattern, repeats, events, time, first_time, last_time,
            CASE WHEN time > last_time THEN
                least(floor(3 * (time - last_time) / nullif({{ end }} - last_time, 0)), 2)
            END AS third
        FROM {{ history }} AS history
        JOIN {{ extents }} AS extents USING (pattern, repeats)
        WHERE {{ end }} - last_time >= {{ margin }}
    ) AS placed
    GROUP BY pattern, repeats
) AS lives
WHERE due >= {{ min_due }} AND earlier <= {{ slight }} * due
    AND later >= {{ slight }} * events AND quietest >= {{ slight }} * later;

-- name: reasons (by hashing)
-- The reason is NULL for a burst that is not routine.
SELECT pattern, repeats, events, CASE
    WHEN 2 * regulars >= gained THEN {{ 'regular-partners' }}
    WHEN recurring.pattern IS NOT NULL THEN {{ 'recurring-burst' }}
    WHEN opening.pattern IS NOT NULL THEN {{ 'opening' }}
    WHEN 2 * mutuals >= gained THEN {{ 'mutual-partners' }}
    WHEN is_small AND small_nodes >= {{ min_times }} THEN {{ 'small-amounts' }}
END AS reason
FROM {{ extents }} AS extents
CROSS JOIN (
    SELECT count(DISTINCT id) AS small_nodes
    FROM {{ extents }} AS extents
    JOIN {{ bursts }} AS bursts USING (pattern, repeats)
    WHERE is_small
) AS of_log
LEFT JOIN {{ recurring }} AS recurring USING (pattern, repeats)
LEFT JOIN {{ opening }} AS opening USING (pattern, repeats);

-- name: set_aside
SELECT id, CAST(NULL AS integer) AS partner, max(events) AS events
FROM {{ reasons }} AS reasons
JOIN {{ bursts }} AS bursts USING (pattern, repeats)
WHERE reason = {{ reason }}
GROUP BY id;

-- name: not_routine
SELECT bursts.*
FROM {{ bursts }} AS bursts
JOIN {{ reasons }} AS reasons USING (pattern, repeats)
WHERE reason IS NULL;

-- Rings: heavy events with similar amounts that go round a cycle, each no earlier than the last.
--
-- cycles/cycles.sql finds the cycles of heavy pairs. A *walk* then takes one of each pair's heavy
-- events, its *moves*, starting anywhere on the cycle. In a graph without events, a pair has one
-- move, and all are at one time. A ring's surprise comes from how many cycles of its length the
-- heavy pairs would form by chance, and how seldom all pairs of one would have a move in so narrow
-- and so high a band of their ranks.
--
--     ranked(top);  moves;  arcs;  their cycles;  legs(a leg for each place);  walks ← first_moves
--     for each length:  walks ← next_moves;  rings;  taken(a move for each place)
--     members;  evidence

-- name: top
-- The heaviest pairs and one more, without the `standard` amounts that too many pairs share.
SELECT source, target, heaviest AS weight
FROM {{ pairs }} AS pairs
WHERE heaviest IS NOT NULL {% if standard %}AND heaviest NOT IN ({{ listed(standard) }}){% endif %}
ORDER BY heaviest DESC
LIMIT {{ count + 1 }};

-- name: least
SELECT min(weight) FROM {{ top }};

-- name: ranked
-- Pairs that tie with the first one left out are left out too.
SELECT source, target, weight, min(weight) OVER () AS least_heavy
FROM (SELECT *, count(*) OVER (ORDER BY weight DESC) AS as_heavy FROM {{ top }}) AS ranked
WHERE as_heavy <= {{ count }};

-- name: moves (by hashing)
-- A pair keeps its earliest few heavy events, those near its heaviest first. The largest of many
-- small payments is large by chance, so a pair `stands_out` only if heavy events are a fair share
-- of its sum. `as_heavy` counts the pairs with a move this heavy, and `heavier` those whose moves
-- are all heavier.
WITH own AS (
    SELECT source, target, event, amount, weight, amount >= least_heavy AS is_heavy,
        {% if in_order %}time{% else %}0{% endif %} AS time,
        sum(amount) OVER (PARTITION BY source, target) AS total
    FROM {{ events }} AS events
    JOIN {{ ranked }} AS ranked USING (source, target)
    WHERE NOT is_regular
),

kept AS (
    SELECT source, target, event, amount, time, stands_out,
        row_number() OVER (PARTITION BY source, target ORDER BY amount DESC, turn) AS place,
        count(*) OVER (PARTITION BY source, target) AS choices
    FROM (
        SELECT *,
            sum(amount) OVER (PARTITION BY source, target) >= {{ min_share }} * total AS stands_out,
            row_number() OVER (
                PARTITION BY source, target
                ORDER BY amount < weight / {{ max_weight_ratio }}, time, amount
            ) AS turn
        FROM own
        WHERE is_heavy
    ) AS turns
    WHERE turn <= {{ max_moves }}
)

SELECT row_number() OVER (ORDER BY source, target, place) AS move,
    source, target, event, amount, time, stands_out, choices,
    sum(CASE WHEN place = 1 THEN 1 ELSE 0 END) OVER (ORDER BY amount DESC) AS as_heavy,
    {{ pairs }} - sum(CASE WHEN place = choices THEN 1 ELSE 0 END) OVER (ORDER BY amount) AS heavier
FROM kept;

-- name: arcs
-- A node with many heavy pairs both in and out moves large sums as a habit, and is left out. An
-- arc's `lightest` and `heaviest` are swapped, so that the search tries the most favourable moves.
WITH habitual AS (
    SELECT target AS id FROM {{ ranked }} GROUP BY target HAVING count(*) > {{ max_degree }}
    INTERSECT
    SELECT source FROM {{ ranked }} GROUP BY source HAVING count(*) > {{ max_degree }}
)

SELECT source, target, max(amount) AS lightest, min(amount) AS heaviest
FROM {{ moves }}
WHERE stands_out
    AND source NOT IN (SELECT id FROM habitual) AND target NOT IN (SELECT id FROM habitual)
GROUP BY source, target;

-- name: numbered
-- `nodes` names a cycle's columns.
SELECT row_number() OVER (ORDER BY {{ listed(nodes) }}) * 100 + {{ nodes | length }} AS pattern, *
FROM (SELECT * FROM {{ cycles }} AS cycles LIMIT {{ limit }}) AS some_cycles;

-- name: leg
SELECT pattern, {{ length }} AS length, {{ position }} AS position, {{ source }} AS source,
    {{ target }} AS target
FROM {{ cycles }};

-- name: legs (by hashing)
-- Each cycle's moves that are large enough for a ring.
SELECT pattern, length, position, source, move, amount, time, choices, as_heavy, heavier
FROM {{ union_all(legs) }} AS legs
JOIN {{ moves }} AS moves USING (source, target)
WHERE amount / {{ min_times_median }} >= {{ median }};

-- name: effort
-- A round of the walks tries about this many moves. The second figure counts the cycles' nodes.
SELECT coalesce(sum(choices * choices), 0), count(DISTINCT source) FROM {{ legs }};

-- name: first_moves
-- A walk has the `position` of its last leg, and its moves in the columns n1, n2 and so on.
SELECT pattern, length, position, move AS n1, time AS first_time, time,
    amount AS lightest, amount AS heaviest, as_heavy, heavier
FROM {{ legs }}
{% if not in_order %}WHERE position = 0{% endif %};

-- name: next_moves (by hashing)
-- Of the walks from one move to another, that with the most similar amounts goes on.
SELECT pattern, length, position, {{ listed(earlier) }}, {{ added }}, first_time, time,
    lightest, heaviest, as_heavy, heavier
FROM (
    SELECT *, row_number() OVER (
        PARTITION BY pattern, n1, {{ added }} ORDER BY heaviest / lightest, {{ listed(earlier) }}
    ) AS place
    FROM (
        SELECT walk.pattern, walk.length, leg.position, {{ listed(earlier) }}, move AS {{ added }},
            first_time, leg.time,
            least(lightest, amount) AS lightest, greatest(heaviest, amount) AS heaviest,
            greatest(walk.as_heavy, leg.as_heavy) AS as_heavy,
            least(walk.heavier, leg.heavier) AS heavier
        FROM {{ walks }} AS walk
        JOIN {{ legs }} AS leg
            ON leg.pattern = walk.pattern AND leg.position = (walk.position + 1) % walk.length
        WHERE walk.length > {{ earlier | length }} AND leg.time >= walk.time
    ) AS longer
    WHERE heaviest / {{ max_weight_ratio }} <= lightest
) AS ranked
WHERE place = 1;

-- name: two_hop_paths
WITH arcs AS (SELECT source, target FROM {{ arcs }} WHERE {{ sampled(every) }})

SELECT coalesce(sum({{ as_double('arriving') }} * leaving), 0)
FROM (SELECT target AS id, count(*) AS arriving FROM arcs GROUP BY target) AS heads
JOIN (SELECT source AS id, count(*) AS leaving FROM arcs GROUP BY source) AS tails USING (id);

-- name: triangles
SELECT sum({{ as_double('edges - neighbors') }}) / 3 FROM {{ egonets }};

-- name: rings
-- Each cycle's quickest surprising walk. Chance gives exp(log_tests) heavy cycles of any length.
SELECT *
FROM (
    SELECT *, row_number() OVER (PARTITION BY pattern ORDER BY time - first_time, n1) AS choice
    FROM (
        SELECT *, -(
            {{ log_tests }} + ln({{ as_double(length) }}) + ln(as_heavy / {{ count }})
            + ({{ length }} - 1) * ln((as_heavy - heavier) / {{ count }})
        ) / ln({{ 10.0 }}) AS surprise
        FROM {{ walks }}
        WHERE length = {{ length }}
    ) AS judged
    WHERE surprise >= {{ min_surprise }}
) AS ranked
WHERE choice = 1;

-- name: step
SELECT pattern, {{ move }} AS move, {{ place }} AS place, lightest, surprise FROM {{ rings }};

-- name: taken (by hashing)
SELECT pattern, place, source, event, lightest, surprise
FROM {{ union_all(steps) }} AS steps
JOIN {{ moves }} AS moves USING (move);

-- name: members
SELECT pattern, source AS id, {{ 'member' }} AS role, place, lightest AS observed,
    {{ median }} AS expected, surprise, surprise AS own_surprise
FROM {{ taken }};

-- name: evidence
SELECT pattern, event, source FROM {{ taken }};

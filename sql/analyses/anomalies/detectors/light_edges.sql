-- Light edges: a node has more amounts far below the usual than the graph's share of them explains.
--
-- A pair's level counts how often the median must be halved to reach its least amount. From
-- `levels`, light_edges.py works out which are light, and the chance p of each. A node with k of
-- its n links at some level or lighter is judged by the binomial bound C(n, k) p^k.
--
--     hubs;  levels(baseline);  light;  repeat  centres;  elsewhere  until the chances settle
--     dust;  while the centres are many:  centres ← larger(sizes);  members;  evidence

-- name: hubs
-- A hub may have `max_share` as many pairs in the baseline as all other nodes have.
SELECT id, CAST(ceil(neighbors / most) AS integer) AS thinning
FROM (
    SELECT id, neighbors, greatest({{ max_share }} * ({{ edges }} - neighbors), {{ few }}) AS most
    FROM {{ degrees }}
) AS limits
WHERE neighbors > most;

-- name: baseline (partition by source)
-- The pairs, but only a sample of each hub's, so that no one node decides what is usual.
SELECT source, target, lightest, usual, is_regular
FROM (
    SELECT pairs.*,
        greatest(coalesce(payer.thinning, 1), coalesce(payee.thinning, 1)) AS thinning
    FROM {{ pairs }} AS pairs
    LEFT JOIN {{ hubs }} AS payer ON payer.id = pairs.source
    LEFT JOIN {{ hubs }} AS payee ON payee.id = pairs.target
) AS thinned
-- This hash is not that of `sampled`, or a sample for the median could favour the hubs again.
WHERE (CAST(source AS bigint) * 1583458089 + CAST(target AS bigint) * 742938285) % 2147483647
    % thinning = 0;

-- name: with_levels
-- A pair that deals regularly in light amounts, such as fees, is routine.
SELECT source, target, CASE WHEN lightest > 0 THEN CAST(least(
    floor((ln({{ median }}) - ln(lightest)) / ln({{ 2.0 }}) + 1e-9), 63
) AS integer) ELSE 64 END AS level
FROM {{ pairs }} AS pairs
WHERE lightest IS NOT NULL AND NOT (is_regular AND usual <= {{ max_light }});

-- name: levels
SELECT level, count(*) FROM {{ edges }} AS edges GROUP BY level;

-- name: light
-- A link counts once at each end, with the lighter of its two directions.
WITH light AS (SELECT * FROM {{ edges }} AS edges WHERE level >= {{ min_level }})

SELECT id, partner, max(level) AS level
FROM (
    SELECT source AS id, target AS partner, level FROM light
    UNION ALL
    SELECT target, source, level FROM light
) AS ends
GROUP BY id, partner;

-- name: centres
-- Each node at the level where it surprises most. The sum is the logarithm of C(n, k).
WITH counted AS (
    SELECT id, level, greatest(neighbors, count(*) OVER (PARTITION BY id)) AS neighbors,
        row_number() OVER (PARTITION BY id ORDER BY level DESC, partner) AS observed
    FROM {{ light }} AS light
    JOIN {{ degrees }} AS degrees USING (id)
),

judged AS (
    SELECT id, level, observed, neighbors * chance AS expected, -(
        sum(ln({{ as_double('neighbors - observed + 1') }} / observed))
            OVER (PARTITION BY id ORDER BY observed)
        + observed * ln(chance) + ln({{ tests }})
    ) / ln({{ 10.0 }}) AS surprise
    FROM counted
    JOIN {{ chances }} AS chances USING (level)
)

SELECT id, level, observed, expected, surprise
FROM (
    SELECT *, row_number() OVER (PARTITION BY id ORDER BY surprise DESC, observed) AS place
    FROM judged
    WHERE observed >= {{ min_edges }} AND observed >= {{ min_times_expected }} * expected
) AS ranked
WHERE place = 1 AND surprise >= {{ min_surprise }};

-- name: elsewhere
-- The light links of each level that end at no centre.
SELECT level, count(*)
FROM {{ light }}
WHERE id < partner
    AND id NOT IN (SELECT id FROM {{ centres }}) AND partner NOT IN (SELECT id FROM {{ centres }})
GROUP BY level;

-- name: dust (by hashing)
-- The light links, the nodes that have one, and the nodes of all patterns.
SELECT count(*) FILTER (WHERE light.id < partner), count(DISTINCT light.id),
    count(DISTINCT centres.id) + count(DISTINCT partner) FILTER (WHERE light.level >= centres.level)
FROM {{ light }} AS light
LEFT JOIN {{ centres }} AS centres ON centres.id = light.id;

-- name: sizes
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY observed),
    percentile_cont(0.75) WITHIN GROUP (ORDER BY observed)
FROM {{ centres }};

-- name: larger
SELECT * FROM {{ centres }} WHERE observed >= {{ least }};

-- name: set_aside
SELECT id, CAST(NULL AS integer) AS partner, observed AS events
FROM {{ candidates }}
WHERE id NOT IN (SELECT id FROM {{ centres }});

-- name: members
-- A partner is flagged with its one edge's share of the surprise, unless dust is common.
SELECT id AS pattern, id, {{ 'centre' }} AS role, 1 AS place, observed, expected, surprise,
    surprise AS own_surprise
FROM {{ centres }}
UNION ALL
SELECT id, partner, {{ 'partner' }}, 2, observed, expected, surprise,
    {% if is_common %}NULL{% else %}surprise / observed{% endif %}
FROM {{ centres }} AS centres
JOIN {{ light }} AS light USING (id)
WHERE light.level >= centres.level;

-- name: evidence (by hashing)
-- The first condition, which all light events meet, spares the joins nearly all of the log.
SELECT id AS pattern, event, listed_source AS source
FROM (SELECT * FROM {{ ends }} AS ends WHERE amount <= {{ 2 * max_light }} {{ FENCE }}) AS ends
JOIN {{ centres }} AS centres USING (id)
JOIN {{ light }} AS light USING (id, partner)
WHERE amount = 0
    OR (ln({{ median }}) - ln(nullif(amount, 0))) / ln({{ 2.0 }}) + 1e-9 >= centres.level;

-- name: amounts
-- For a finding: the range of the light amounts.
SELECT min(amount), max(amount) FROM {{ events }} AS events;

-- name: edge_amounts
SELECT min({{ amount }}) AS amount FROM {{ edges }} AS edges WHERE in_pattern GROUP BY partner;

-- Rank all nodes by their likeness to some known bad ones.
--
-- A node has the features of features.sql, and three that count the known nodes near it. Python
-- fits a logistic regression to a sample of the nodes, which comes to a scorecard: each bin of each
-- feature has points. A node's score is the sum of its points, and its reasons are the largest.
--
--     known ← shuffled;  known_links;  sample;  sample_links
--     for each fold, and then for none: with_labels(near), of the sample
--     with_labels(near), of all nodes;  scores(reasons)

-- name: sides_of_known
SELECT DISTINCT side FROM {{ sides }} AS sides JOIN {{ known }} AS known ON known.id = sides.id;

-- name: other_side
SELECT id FROM {{ sides }} WHERE side <> {{ side }};

-- name: without (partition by features.id)
SELECT features.*
FROM {{ features }} AS features
LEFT JOIN {{ others }} AS others ON others.id = features.id
WHERE others.id IS NULL;

-- name: shuffled
-- A node's turn among those of its class decides its fold, and whether it is in the sample.
SELECT id, bad,
    row_number() OVER (PARTITION BY bad ORDER BY {{ model.lot('id', seed) }}, id) AS turn
FROM {{ known }} AS known
{% if not has_good %}WHERE bad = 1{% endif %};

-- name: class_sizes
SELECT coalesce(sum(bad), 0), coalesce(sum(1 - bad), 0) FROM {{ known }} AS known;

-- name: known_links
SELECT adjacency.target AS id, bad, turn % {{ folds }} AS fold
FROM {{ adjacency }} AS adjacency
JOIN {{ known }} AS known ON known.id = adjacency.source;

-- name: sample
-- The first of each class, and the nodes that are drawn by lot, which stand for the whole graph.
SELECT features.*, known.bad AS gm_bad, known.turn AS gm_turn,
    {{ model.lot('features.id', seed + 1) }} < {{ lots }} AS gm_is_drawn
FROM {{ features }} AS features
LEFT JOIN {{ known }} AS known ON known.id = features.id
WHERE known.turn <= {{ most }} OR {{ model.lot('features.id', seed + 1) }} < {{ lots }};

-- name: sample_ids
SELECT id FROM {{ sample }};

-- name: sample_links
SELECT source, target
FROM {{ adjacency }} AS adjacency
JOIN {{ sample }} AS sample ON sample.id = adjacency.target;

-- name: near
-- Each node's bad and known neighbours, as if the nodes of one `fold` were unknown. If only bad
-- nodes are known, all the others stand in for the good.
SELECT
    degrees.id,
    neighbors,
    coalesce(bad, 0) AS bad,
    {% if has_good %}coalesce(known, 0){% else %}neighbors{% endif %} AS known
FROM {{ degrees }} AS degrees
LEFT JOIN (
    SELECT id, sum(bad) AS bad, count(*) AS known
    FROM {{ known_links }}
    WHERE fold <> {{ fold }}
    GROUP BY id
) AS counts ON counts.id = degrees.id;

-- name: far (partition by adjacency.target)
-- The same along each path of two hops, even one that leads back to the node.
SELECT adjacency.target AS id, {{ as_double('sum(bad)') }} AS bad,
    {{ as_double('sum(known)') }} AS known
FROM {{ adjacency }} AS adjacency
JOIN {{ near }} AS near ON near.id = adjacency.source
GROUP BY adjacency.target;

-- name: with_labels
-- A known node is two hops from itself once for each neighbour. That is taken out, or the model
-- would learn to read each node's own label. A share is drawn towards the `usual` one, as if the
-- node had `prior` more neighbours of the usual kind.
SELECT
    features.*,
    (near.bad + {{ prior * usual }}) / (near.known + {{ prior }}) AS bad_share,
    (coalesce(far.bad, 0) - near.neighbors * coalesce(own.bad, 0) + {{ prior * usual }}) / (
        coalesce(far.known, 0) + {{ prior }}
            - {% if has_good %}CASE WHEN own.id IS NULL THEN 0 ELSE near.neighbors END
            {% else %}near.neighbors{% endif %}
    ) AS two_hop_bad_share,
    coalesce(far.bad, 0) - near.neighbors * coalesce(own.bad, 0) AS two_hop_bad_paths
FROM {{ features }} AS features
JOIN {{ near }} AS near ON near.id = features.id
LEFT JOIN {{ far }} AS far ON far.id = features.id
LEFT JOIN {{ known }} AS own ON own.id = features.id AND own.turn % {{ folds }} <> {{ fold }};

-- name: in_order
SELECT id {{ model.columns('sample', features) }} FROM {{ rows }} AS sample ORDER BY id;

-- name: reasons (partition by rows.id)
-- Each node's points, and the three features that give it most, with their values.
SELECT
    id,
    {{ model.total_points(cards, base) }} AS points,
    {{ model.value_of('gm_first', cards, base) }},
    {{ model.value_of('gm_second', cards, base) }},
    {{ model.value_of('gm_third', cards, base) }}
FROM (
    SELECT *, {{ model.most_points(cards, 'gm_second') }} AS gm_third
    FROM (
        SELECT *, {{ model.most_points(cards, 'gm_first') }} AS gm_second
        FROM (
            SELECT *, {{ model.most_points(cards) }} AS gm_first
            FROM (
                SELECT * {{ model.points(cards, base) }} FROM {{ rows }} AS given {{ FENCE }}
            ) AS cards
            {{ FENCE }}
        ) AS with_first
        {{ FENCE }}
    ) AS with_second
    {{ FENCE }}
) AS with_third;

-- name: scores (partition by id)
-- A feature that gives no more points than its usual value does is no reason.
SELECT
    reasons.id,
    points / {{ scale }} AS score,
    known.id IS NOT NULL AS known,
    concat_ws(
        {{ '; ' }},
        one.opening || {{ model.in_words('gm_first') }} || one.closing,
        two.opening || {{ model.in_words('gm_second') }} || two.closing,
        three.opening || {{ model.in_words('gm_third') }} || three.closing
    ) AS reasons
FROM {{ reasons }} AS reasons
LEFT JOIN {{ known }} AS known ON known.id = reasons.id
LEFT JOIN {{ words }} AS one ON one.card = gm_first % {{ base }} AND gm_first >= {{ base }}
LEFT JOIN {{ words }} AS two ON two.card = gm_second % {{ base }} AND gm_second >= {{ base }}
LEFT JOIN {{ words }} AS three ON three.card = gm_third % {{ base }} AND gm_third >= {{ base }};

-- name: with_other_side
SELECT * FROM {{ scores }} AS scores
UNION ALL
SELECT id, (SELECT min(score) - 1 FROM {{ scores }} AS scores), FALSE, {{ '' }} FROM {{ others }};

-- name: known_list
SELECT label AS listed_id, bad = 1 AS bad FROM {{ listed }} AS listed;

-- name: stored_list
SELECT listed_id AS label, CASE WHEN bad THEN 1 ELSE 0 END AS bad FROM {{ stored }};

-- name: list_changes
SELECT count(*)
FROM (
    SELECT label, bad FROM {{ listed }} AS listed
    UNION ALL
    SELECT label, bad FROM {{ stored }} AS stored
) AS either
GROUP BY label, bad
HAVING count(*) = 1
LIMIT 1;

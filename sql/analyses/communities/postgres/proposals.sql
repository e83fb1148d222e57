-- The fast version of `proposals` in ../communities.sql, with the same rows. It sums each node's
-- list of links by itself, and looks communities and volumes up by subscript.

-- name: communities
SELECT count(DISTINCT community) FROM {{ state }};

-- name: proposals (partition by movers.id, lists.source, by hashing)
WITH volumes AS (SELECT community, sum(strength) AS volume FROM {{ state }} GROUP BY community),

-- With any NULL in an array, a subscript would have to count up from the first entry.
community_of AS MATERIALIZED (
    SELECT array_agg(coalesce(community, 0) ORDER BY id) AS entries
    FROM generate_series(1, {{ nodes }}) AS id
    LEFT JOIN {{ state }} AS state USING (id)
),

volume_of AS MATERIALIZED (
    SELECT array_agg(coalesce(volume, 0) ORDER BY community) AS entries
    FROM generate_series(1, (SELECT max(community) FROM volumes)) AS community
    LEFT JOIN volumes USING (community)
),

gains AS (
    SELECT id, strength, own.community AS present,
        CASE WHEN best_score > 0 THEN best_key ELSE CAST(id AS bigint) + {{ nodes }} END
            AS community,
        best_score - present_weight / strength + {{ cost }} * (volume - strength) AS gain
    FROM {{ movers }} AS own
    JOIN volumes USING (community)
    JOIN {{ lists }} AS lists ON lists.source = own.id
    CROSS JOIN LATERAL (
        SELECT sum(CASE WHEN community = own.community THEN weight ELSE 0 END) AS present_weight,
            {{ arg_max('community', 'CASE WHEN community = own.community THEN 0 ELSE score END') }}
        FROM (
            SELECT community, sum(weight) AS weight, greatest(sum(weight) / strength
                {% if noise %}
                * {{ jitter(noise, 'community * 65537 + id', seed + turn) }}
                {% endif %}
                - {{ cost }} * (SELECT entries FROM volume_of)[community], 0) AS score
            FROM (
                SELECT (SELECT entries FROM community_of)[unnest(targets)] AS community,
                    unnest(weights) AS weight
            ) AS edge
            GROUP BY community
        ) AS scores
    ) AS best
    WHERE ({{ random_bits('CAST(id AS bigint)', seed) }} & 3) <> {{ turn % 4 }}
)

SELECT id, strength, community, gain FROM gains WHERE gain > {{ 1e-12 }} AND community <> present;

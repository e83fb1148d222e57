-- name: start
SELECT id, id AS community FROM {{ nodes }} WHERE {{ in_part('id') }};

-- name: wishes
-- The candidates that would move, and where to.
WITH votes AS (
    SELECT
        own.id,
        own.community AS present,
        other.community,
        {{ as_double('sum(weight)' if weighted else 'count(*)') }} AS votes
    FROM (
        SELECT id, community, target{% if weighted %}, weight{% endif %}
        FROM {{ candidates }} AS candidates
        JOIN {{ entries }} AS edge ON edge.source = candidates.id
        WHERE {{ in_part('edge.source') }} AND {{ in_part('candidates.id') }}
        {{ FENCE }}
    ) AS own
    JOIN {{ state }} AS other ON other.id = own.target
    GROUP BY 1, 2, 3
)

SELECT id, community
FROM (
    SELECT *, row_number() OVER (
        PARTITION BY id
        -- A node stays in a tie, even one that rounding has broken.
        ORDER BY
            votes * CASE WHEN community = present THEN {{ 1 + 1e-9 }} ELSE 1 END DESC,
            {{ random_bits('CAST(id AS bigint) * 2147483648 + community', seed) }}
    ) AS place
    FROM votes
) AS ranked
WHERE place = 1 AND community <> present;

-- name: moves
-- A random half moves. So does any node whose neighbours all stay, once few would move.
SELECT id, community
FROM {{ wishes }}
WHERE {{ random_bits('id', turn) }} > 0 AND {{ in_part('id') }}
{% if few %}
UNION ALL
SELECT id, community
FROM {{ wishes }} AS own
WHERE {{ random_bits('id', turn) }} <= 0 AND {{ in_part('id') }} AND NOT EXISTS (
    SELECT 1
    FROM (
        SELECT edge.target
        FROM {{ wishes }} AS other
        JOIN {{ entries }} AS edge ON edge.source = other.id
        {{ FENCE }}
    ) AS beside
    WHERE beside.target = own.id
)
{% endif %};

-- name: candidates
-- The nodes that look again: those that were waiting to move, and those whose neighbour has moved
-- to a community other than theirs.
SELECT DISTINCT own.id, own.community
FROM (
    SELECT target, community
    FROM {{ changed }} AS sender
    JOIN {{ entries }} AS edge ON edge.source = sender.id
    WHERE {{ in_part('target') }}
    UNION ALL
    SELECT id, 0 FROM {{ waiting }} WHERE {{ in_part('id') }}
    {{ FENCE }}
) AS told
JOIN {{ state }} AS own ON own.id = told.target
WHERE own.community <> told.community AND {{ in_part('own.id') }};

-- name: named
SELECT id, first_id AS community
FROM {{ state }} AS state
JOIN (SELECT community, min(id) AS first_id FROM {{ state }} GROUP BY community) AS names
    USING (community)
WHERE {{ in_part('id') }};

-- name: commonest
-- LDBC's round: the commonest label over the edges in and out, and the smallest in a tie.
{% from "macros/product" import product %}
SELECT id, ranked.community
FROM (
    SELECT
        id,
        community,
        row_number() OVER (PARTITION BY id ORDER BY votes DESC, community) AS place
    FROM (
        SELECT edge.target AS id, sender.community, count(*) AS votes
        FROM (
            SELECT source, target FROM {{ edges }}
            UNION ALL
            SELECT target, source FROM {{ edges }}
        ) AS edge
        JOIN {{ state }} AS sender ON sender.id = edge.source
        WHERE edge.source <> edge.target AND {{ in_part('edge.target') }}
        GROUP BY 1, 2
    ) AS counted
) AS ranked
JOIN {{ state }} AS own USING (id)
WHERE place = 1 AND ranked.community <> own.community;

-- name: modularity
-- The share of the weight that is inside communities, less what chance would put there.
{% set weight = 'edge.weight' | code if matrix.weighted else 1 %}
SELECT coalesce(sum(inside) / sum(volume) - sum(volume * volume) / (sum(volume) * sum(volume)), 0)
FROM (
    SELECT
        {{ as_double('sum(' ~ weight ~ ')') }} AS volume,
        {{ as_double(
            'sum(CASE WHEN one.community = other.community THEN ' ~ weight ~ ' ELSE 0 END)'
        ) }} AS inside
    FROM {{ matrix.entries }} AS edge
    JOIN {{ state }} AS one ON one.id = edge.source
    JOIN {{ state }} AS other ON other.id = edge.target
    GROUP BY one.community
) AS communities;

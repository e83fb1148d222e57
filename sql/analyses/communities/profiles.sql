-- What each community is like, whichever method found it.

-- name: members (partition by id, entries.source)
-- Each node's links and their weight: in all, and inside its own community.
SELECT
    own.id,
    own.community,
    coalesce(strength, 0) AS strength,
    coalesce(inner_strength, 0) AS inner_strength,
    coalesce(inner_links, 0) AS inner_links
FROM {{ state }} AS own
LEFT JOIN (
    SELECT
        source AS id,
        CAST(sum({{ weight }}) AS {{ DOUBLE }}) AS strength,
        CAST(sum({{ weight }}) FILTER (WHERE one.community = other.community) AS {{ DOUBLE }})
            AS inner_strength,
        count(*) FILTER (WHERE one.community = other.community) AS inner_links
    FROM {{ entries }} AS edge
    JOIN {{ state }} AS one ON one.id = edge.source
    JOIN {{ state }} AS other ON other.id = edge.target
    WHERE source <> target
    GROUP BY source
) AS linked ON linked.id = own.id;

-- name: sums
-- The best-linked member has the most links inside, and in a tie the least id. One number holds
-- the count above the id, so that min() finds both.
SELECT
    community,
    count(*) AS size,
    CAST(sum(inner_links) / 2 AS bigint) AS edges,
    sum(strength) AS volume,
    sum(strength - inner_strength) AS cut,
    CAST(min(id - inner_links * 2147483648) & 2147483647 AS integer) AS best_linked
FROM {{ members }}
GROUP BY community;

-- name: total
SELECT sum(volume) FROM {{ sums }};

-- name: modularity
-- The share of the weight that is inside communities, less what chance would put there.
SELECT sum(inside - share * share)
FROM (
    SELECT (volume - cut) / {{ total }} AS inside, volume / {{ total }} {{ FLUSH }} AS share
    FROM {{ sums }}
) AS shares;

-- name: profiles
-- A community that has no links, or all of them, has no conductance.
SELECT
    community,
    size,
    edges,
    2 * CAST(edges AS {{ DOUBLE }}) / greatest(size * (size - 1), 1) AS density,
    CASE
        WHEN volume > 0 AND volume < {{ total }}
            THEN least(greatest(cut, 0) / least(volume, {{ total }} - volume), 1)
    END AS conductance,
    best_linked
FROM {{ sums }};

-- PostgreSQL's override of radius.sql. Here `edges` has one array of targets for each source.

-- name: merge (partition by id, state.id)
SELECT
    id, size, final_depth, reach AS old_reach, radius, TRUE AS grew,
    own.bits | received.bits AS bits
FROM (
    SELECT id, bit_or(bits) AS bits
    FROM (
        SELECT unnest(targets) AS id, bits
        FROM {{ changed }} AS sender
        JOIN {{ edges }} AS lists ON lists.source = sender.id
    ) AS sent
    WHERE {{ in_partition('id') }}
    GROUP BY id
) AS received
JOIN {{ state }} AS own USING (id)
WHERE (own.bits | received.bits) <> own.bits;

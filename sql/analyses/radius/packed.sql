-- A speed-up of radius.sql on PostgreSQL, for the hops in which many sketches grow. Every node is
-- written anew, and finds its neighbours' sketches in an array, with no join or GROUP BY.

-- name: merge_all (partition by id)
-- `merge`, for every node that has not reached its whole component. array_append gives an expanded
-- array, in which a subscript finds a bit string at once, and LATERAL hands it on by reference.
SELECT id, size, final_depth, reach AS old_reach, radius, merged <> bits AS grew, merged AS bits
FROM (
    SELECT array_append(ARRAY(SELECT bits FROM {{ state }} ORDER BY id), NULL) AS sketches OFFSET 0
) AS packed
CROSS JOIN LATERAL (
    SELECT own.*, bits | (
        SELECT bit_or(sketches[target]) FROM (SELECT unnest(targets) AS target) AS links
    ) AS merged
    FROM {{ state }} AS own
    JOIN {{ lists }} AS lists ON lists.source = own.id
    WHERE reach < size AND {{ in_partition('own.id') }} AND {{ in_partition('lists.source') }}
    OFFSET 0
) AS received;

-- name: next_state (partition by estimated.*)
SELECT * FROM {{ estimated }} AS estimated
UNION ALL
SELECT id, size, final_depth, reach, radius, FALSE, bits, 0
FROM {{ state }}
WHERE reach >= size AND {{ in_partition('id') }};

-- name: grown
SELECT * FROM {{ state }} WHERE grew;

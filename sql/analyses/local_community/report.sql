-- What the report needs of the results of local-community.

-- name: sweep
-- The best cut in each narrow logarithmic bin of sizes.
SELECT size, conductance
FROM (
    SELECT
        size,
        conductance,
        row_number() OVER (
            PARTITION BY floor(log10(CAST(size AS {{ DOUBLE }})) * {{ per_decade }})
            ORDER BY conductance, size
        ) AS place
    FROM {{ sweep }}
    WHERE conductance IS NOT NULL
) AS cuts
WHERE place = 1
ORDER BY size;

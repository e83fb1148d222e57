-- Bins of one width, from the left: each one's number, least and greatest value, and rows.
SELECT bin, min(value), max(value), count(*)
FROM (
    SELECT floor({{ column | name }} / {{ width }}) AS bin, {{ column | name }} AS value
    FROM {{ table }} AS given
    WHERE {{ column | name }} IS NOT NULL
) AS binned
GROUP BY bin
ORDER BY bin

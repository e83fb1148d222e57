-- What Arrow must know of a column before it gets the first row.

-- name: digits
-- The most digits before and after a decimal's point, and how many values are NaN or infinite.
{% set text %}CAST({{ column | name }} AS {{ TEXT }}){% endset %}
SELECT
    coalesce(max(length(split_part({{ text }}, '.', 1))), 1),
    coalesce(max(length(split_part({{ text }}, '.', 2))), 0),
    count(*) FILTER (WHERE {{ text }} IN ('NaN', 'Infinity', '-Infinity'))
FROM {{ rows }} AS given;

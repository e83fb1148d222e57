-- For unit vectors, x'Ax is the estimate, and |Ax|^2 - (x'Ax)^2 the squared residual.
SELECT ego, estimate, square, square - estimate * estimate <= {{ tolerance }} * square AS settled
FROM (
    SELECT ego, sum(value * image) AS estimate, sum(image * image) AS square
    FROM {{ images }}
    WHERE {{ in_part('ego') }}
    GROUP BY ego
) AS sums

-- The eigenvalues of the small tridiagonal matrix, by shifted QR in the database (--qr sql).

-- name: qr_sweep
-- One implicit QR step on a tridiagonal matrix. The shift makes a bulge below the first row, and
-- each Givens rotation, of rows k and k + 1, chases it one row down.
WITH RECURSIVE matrix AS (
    SELECT
        CAST({{ diagonal }} AS {{ DOUBLE }}[]) AS diagonal,
        CAST({{ beside }} AS {{ DOUBLE }}[]) AS beside
),

sweep (k, cosine, sine, upper, lower, above, side, bulge, next_side) AS (
    SELECT
        0, {{ 1.0 }}, {{ 0.0 }}, {{ 0.0 }}, diagonal[1], {{ 0.0 }},
        diagonal[1] - {{ shift }}, beside[1], beside[1]
    FROM matrix
    UNION ALL
    SELECT
        k + 1, c, s,
        c * c * a + 2 * c * s * b + s * s * d {{ FLUSH }},
        s * s * a - 2 * c * s * b + c * c * d {{ FLUSH }},
        length,
        c * s * (d - a) + (c * c - s * s) * b {{ FLUSH }},
        s * beside[k + 2] {{ FLUSH }},
        c * beside[k + 2] {{ FLUSH }}
    FROM sweep
    CROSS JOIN matrix
    -- The 2 by 2 block (a, b; b, d), and the rotation that turns the bulge into 0.
    CROSS JOIN LATERAL (
        SELECT
            lower AS a, next_side AS b, diagonal[k + 2] AS d,
            sqrt(side * side + bulge * bulge) AS length
    ) AS block
    CROSS JOIN LATERAL (
        SELECT
            coalesce(side / nullif(length, 0), 1) {{ FLUSH }} AS c,
            coalesce(bulge / nullif(length, 0), 0) {{ FLUSH }} AS s
        {{ FENCE }}
    ) AS rotation
    WHERE k + 1 < {{ diagonal | length }}
)

SELECT cosine, sine, upper, lower, above, side
FROM sweep
WHERE k > 0
ORDER BY k;

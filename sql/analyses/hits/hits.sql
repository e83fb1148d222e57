-- Hubs and authorities (Kleinberg, 1999).
--
-- A node's authority is the sum of the hub scores that link to it, and its hub score is the sum of
-- the authorities that it links to. So the hub scores are the leading eigenvector of A Aᵀ.
--
-- Repeating those two sums converges slowly if the top two eigenvalues are close. Lanczos
-- (../eigen/eigen.sql) takes the same products from the same equal scores, and finds the best
-- combination of them all, which has the same limit.
--
--     hub ← start;  Lanczos, with two products in each step;  hub ← positive
--     authority ← step(hub);  hub ← step(authority);  scores

-- name: edges
-- A directed graph's edges, with the heaviest weight as 1.
SELECT source, target{% if heaviest %}, {{ ratio('weight', heaviest) }} AS weight{% endif %}
FROM {{ edges }} AS edges;

-- name: start
SELECT id, {{ 1.0 }} AS value FROM {{ vectors }} AS vectors;

-- name: step
-- `received` is the product of the hub scores with the edges, or of the authorities with the
-- reversed edges.
SELECT id, received AS value FROM {{ vectors }} AS vectors;

-- name: positive
-- The eigenvector has length 1 and no negative entry. What is smaller than this is rounding noise.
SELECT id, CASE WHEN hub > {{ 1e-13 }} THEN hub ELSE 0 END AS value
FROM {{ vectors }} AS vectors;

-- name: scores
-- Each sums to 1.
SELECT id, hub / {{ hub_total }} AS hub, authority / {{ authority_total }} AS authority
FROM {{ vectors }} AS vectors;

-- A speed-up of eigen.sql, which shows in one pass a step that no eigenvalue has a further copy.
--
-- Chebyshev's polynomials stay within 1 on the rest of the spectrum, and grow quickly outside it.
-- So a random vector, less the eigenvectors found, stays short under them unless there is a copy.

-- name: chebyshev
-- 2 (A - centre) / radius times the last vector, less the one before it.
SELECT id, {{ factor }} * image - {{ shift }} * own - {{ back }} * previous AS value
FROM {{ vectors }} AS vectors;

-- Random walk with restart (Tong, Faloutsos and Pan, 2006) is ../pagerank/pagerank.sql with a
-- `restart` that only the start nodes share.

-- name: restart
SELECT id, {{ 1 / seeds.rows }} AS value FROM {{ seeds }};

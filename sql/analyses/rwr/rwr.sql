-- name: restart
SELECT id, {{ share }} AS value FROM {{ seeds }};

-- Plans a read of no column in particular.
SELECT 1 FROM {{ relation }} AS given LIMIT 0

SELECT DISTINCT time FROM {{ edges }} WHERE time IS NOT NULL LIMIT {{ most }}

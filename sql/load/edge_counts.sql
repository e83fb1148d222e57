SELECT count(*), count(*) FILTER (WHERE source = target) FROM {{ edges }} AS edges

SELECT * FROM {{ edges }} AS edges WHERE weight >= {{ min_weight }}

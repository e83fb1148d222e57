SELECT count(*)
FROM (SELECT low FROM {{ pairs }} UNION SELECT high FROM {{ pairs }}) AS linked

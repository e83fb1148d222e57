-- Nodes that were listed by themselves, with labels of the same type as the edges'.
SELECT CAST(node AS {{ TEXT if as_text else 'bigint' | code }}) AS node FROM {{ table }}

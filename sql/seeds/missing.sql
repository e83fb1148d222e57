SELECT label FROM {{ given }} AS given
EXCEPT
SELECT label FROM {{ found }}
ORDER BY 1

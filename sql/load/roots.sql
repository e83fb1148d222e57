SELECT {{ child | name }} AS node FROM {{ rows }} AS judged WHERE state = 'root'

-- A node's triangles are half its closed walks of length 3: the sum of lambda^3 v^2 / 2.
SELECT id, ({% call(column) each(cubes | list, ' + ') %}
    {{ cubes[column] }} * {{ column | name }} * {{ column | name }}
{% endcall %}) / 2 AS triangles
FROM {{ vectors }} AS vectors

-- How many different values a column of the node list has, how many of them are an end of an edge,
-- and how many ends there are.
{% macro key(column) %}
{% set text %}CAST({{ column | name }} AS {{ TEXT }}){% endset %}
{{ label_key(text, label) }}
{% endmacro %}
WITH ends AS (SELECT {{ key('node') }} AS node FROM ({% include "load/labels.sql" %}) AS labels),

listed AS (SELECT DISTINCT {{ key(column) }} AS node FROM {{ rows }} AS given)

SELECT count(listed.node), count(*) FILTER (WHERE listed.node = ends.node), count(ends.node)
FROM listed
FULL JOIN ends ON ends.node = listed.node

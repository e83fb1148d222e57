{#
    A packed vector as one array, whose subscripts are the ids in `needed`, or else all ids and 0.
    A subscript into a stored array would unpack all of it each time, and this is a copy.
#}
{% macro unpacked(vector, needed=none) -%}
{% for part in vector.parts_in(needed) %}
(
    SELECT entries FROM {{ vector.table }}
    WHERE vector = {{ vector.number }} AND first = {{ part.first }}
) ||
{% endfor %} '{}'::float8[]
{%- endmacro %}

{# The same, made once for the whole statement. #}
{% macro array_of(vector, needed=none) -%}
(SELECT {{ unpacked(vector, needed) }})
{%- endmacro %}

{# One node's entry, where that is a whole number. #}
{% macro integer_at(vector, id) -%}
CAST({{ array_of(vector) }}[{{ id | code }}] AS integer)
{%- endmacro %}

{# Stores a partition's `entries`, with the ids as subscripts. The id 0, for no node, gets 0. #}
{% macro store(into, partition) -%}
INSERT INTO {{ into.table }}
SELECT {{ into.number }}, {{ partition.first }},
    {% if partition.first == 1 %}'[0:0]={0}'::float8[] || entries
    {% else %}array_fill(entries[1], ARRAY[1], ARRAY[{{ partition.first }}]) || entries[2:]
    {% endif %}
{%- endmacro %}

{% if shape %}
CREATE TABLE {{ table }} (
    {% call(column) each(shape) %}{{ column.name | name }} {{ column.type }}{% endcall %}
);
{% else %}
CREATE TABLE {{ table }} AS SELECT * FROM {{ relation }} AS published;
{% endif %}
-- The constraint tells gm's table from a user's of the same name, and survives a dump. Without a
-- replica identity, a database that publishes all its tables would refuse to refill this one.
ALTER TABLE {{ table }}
    ADD CONSTRAINT made_by_graphminer CHECK (TRUE) NOT VALID,
    REPLICA IDENTITY FULL

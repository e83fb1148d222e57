-- A file's lines, from the tables that they were streamed into. One text label makes all text.
{% set label = TEXT if as_text else 'bigint' | code %}
{% call(table) each(tables, ' UNION ALL ') %}
SELECT
    CAST(source AS {{ label }}) AS source,
    CAST(target AS {{ label }}) AS target
    {% for name, index in numbers.items() %}
    {% set number %}number{{ index }}{% endset %}
    , {{ unless_missing(number) if name.text == 'time' else number }} AS {{ name }}
    {% endfor %}
FROM {{ table }}
{% endcall %}
{% if not tables %}
SELECT CAST(NULL AS {{ label }}) AS source, CAST(NULL AS {{ label }}) AS target
    {% for name in numbers %}, {{ as_double('NULL') }} AS {{ name }}{% endfor %}
WHERE FALSE
{% endif %}

-- With the schemas of any extensions' types, which gm's statements name without their schema.
SET search_path TO DEFAULT;
{% for schema in schemas %}
SELECT pg_catalog.set_config(
    'search_path',
    pg_catalog.concat_ws(
        ', ',
        nullif(pg_catalog.current_setting('search_path'), ''),
        pg_catalog.quote_ident({{ schema }})
    ),
    FALSE
);
{% endfor %}

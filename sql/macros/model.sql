{#
    Lists of columns for features and for a scorecard, as `model.means(...)` and so on. A card has a
    `column`, its `number`, and the `points` of each bin. Its bins are cut at `edges`, or are its
    `categories`. The last bin is for NULL, and for any other category.
#}

{% macro columns(table, features) -%}
{% for feature in features %}, {{ table | code }}.{{ feature.name | name }}{% endfor %}
{%- endmacro %}

{# Each attribute under its feature's name. No sum of the numbers overflows or underflows. #}
{% macro attributes(features) -%}
{% for feature in features %},
{% set value %}attributes.{{ feature.source.name | name }}{% endset %}
{% if feature.is_category %}CAST({{ value }} AS {{ TEXT }})
{% elif feature.source.kind == 'other' %}{{ as_double('CAST(' ~ value ~ ' AS integer)') }}
{% else %}{{ bounded(as_quantity(value, feature.source)) }}
{% endif %} AS {{ feature.name | name }}
{% endfor %}
{%- endmacro %}

{% macro bounded(number) -%}
CASE WHEN abs({{ number | code }}) <= {{ 1e100 }} THEN {{ number | code }} {{ FLUSH }} END
{%- endmacro %}

{# Aggregates: the mean that each feature is, of its `source`. A sum is faster, if it will do. #}
{% macro means(features) -%}
{% for feature in features %},
{% set value = feature.source.name | name %}
{% if feature.has_gaps %}avg({{ value }}){% else %}sum({{ as_double(value) }}) / count(*){% endif %}
    AS {{ feature.name | name }}
{% endfor %}
{%- endmacro %}

{# The points of a value's bin, by binary search. #}
{% macro _search(value, edges, points) -%}
{% set half = edges | length // 2 -%}
{% if edges -%}
CASE WHEN {{ value }} <= {{ edges[half] }}
THEN {{ _search(value, edges[:half], points[:half + 1]) }}
ELSE {{ _search(value, edges[half + 1:], points[half + 1:]) }} END
{%- else %}{{ points[0] }}{% endif %}
{%- endmacro %}

{# A column for each card, of its points and its number in one integer, which sorts by points. #}
{% macro points(cards, base) -%}
{% for card in cards %},
{% set value = card.column | name %}
CAST(CASE
    {% if card.categories is none %}
    WHEN {{ value }} IS NOT NULL THEN {{ _search(value, card.edges, card.points) }}
    {% else %}WHEN FALSE THEN 0
    {% for text in card.categories %}
    WHEN {{ value }} = {{ text }} THEN {{ card.points[loop.index0] }}
    {% endfor %}
    {% endif %}
    ELSE {{ card.points[-1] }}
END AS bigint) * {{ base }} + {{ card.number }} AS gm_points_{{ card.number }}
{% endfor %}
{%- endmacro %}

{% macro total_points(cards, base) -%}
(0{% for card in cards %} + (gm_points_{{ card.number }} - {{ card.number }}){% endfor %})
    / {{ as_double(base) }}
{%- endmacro %}

{# The greatest of those integers, or the greatest that is below another. #}
{% macro most_points(cards, below=none) -%}
greatest(0{% for card in cards %},
    {% if below %}CASE WHEN gm_points_{{ card.number }} < {{ below | code }}
        THEN gm_points_{{ card.number }} END
    {% else %}gm_points_{{ card.number }}{% endif %}
{% endfor %})
{%- endmacro %}

{# The value of the card in such an integer, as the columns NAME_number and NAME_text. #}
{% macro value_of(name, cards, base) -%}
{% for suffix, type in ('number', DOUBLE), ('text', TEXT) %}
CASE {{ name | code }} % {{ base }} WHEN -1 THEN CAST(NULL AS {{ type }})
    {% for card in cards if (card.categories is none) == (suffix == 'number') %}
    WHEN {{ card.number }} THEN CAST({{ card.column | name }} AS {{ type }})
    {% endfor %}
END AS {{ name | code }}_{{ suffix | code }},
{% endfor %}
{{ name | code }}
{%- endmacro %}

{#
    That value as text. A number has three digits, or all before its point. A semicolon ends a
    reason, so a text has commas for its own.
#}
{% macro in_words(name) -%}
{% set x = (name ~ '_number') | code -%}
{% set step %}power({{ 10.0 }}, least(floor(log10(greatest(abs({{ x }}), {{ 1e-12 }}))) - 2, 0))
{%- endset -%}
CASE
    WHEN abs({{ x }}) < {{ 1e15 }} THEN trim(TRAILING '.' FROM trim(TRAILING '0' FROM CAST(
        CAST(round({{ x }} / {{ step }}) * {{ step }} AS decimal(30, 12)) AS {{ TEXT }}
    )))
    ELSE coalesce(
        CAST({{ x }} AS {{ TEXT }}),
        replace({{ name | code }}_text, {{ '; ' }}, {{ ', ' }}),
        {{ 'missing' }}
    )
END
{%- endmacro %}

{# A number below 2^31 for a node, which a seed fixes, and which is the same on each engine. #}
{% macro lot(id, seed) -%}
{% set mixed %}((CAST({{ id | code }} AS bigint) * 1327217885 + {{ seed * 48271 }}) % 2147483647)
{%- endset -%}
({{ mixed }} * {{ mixed }} % 2147483647 * 48271 + {{ mixed }}) % 2147483647
{%- endmacro %}

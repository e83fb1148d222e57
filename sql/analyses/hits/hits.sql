-- Hubs and authorities (Kleinberg, 1999), by power iteration from equal hub scores.
--
-- A node's authority is the sum of the hub scores that link to it, and its hub score is the sum of
-- the authorities that it links to. A vector is stored unscaled, with a factor that makes it sum
-- to 1, which saves a pass to divide.
--
--     hub ← start;  repeat  authority ← step(hub);  hub ← step(authority)  until change is small

-- name: edges
-- A directed graph's edges, or each reversed, with the heaviest weight as 1.
SELECT
    {% if reversed %}target AS source, source AS target{% else %}source, target{% endif %}
    {% if heaviest %}, {{ ratio('weight', heaviest) }} AS weight{% endif %}
FROM {{ edges }};

-- name: start
SELECT id, {{ 1.0 }} AS value FROM {{ vectors }} AS vectors;

-- name: step
-- `received` is the product of the hub scores with the edges, or of the authorities with the
-- reversed edges.
SELECT id, {{ factor }} * received AS value FROM {{ vectors }} AS vectors;

-- name: change
SELECT
    abs({{ old_hub_factor }} * old_hub - {{ hub_factor }} * hub) AS hub,
    abs({{ old_authority_factor }} * old_authority - {{ authority_factor }} * authority)
        AS authority
FROM {{ vectors }} AS vectors;

-- name: scores
SELECT id, hub * {{ hub_factor }} AS hub, authority * {{ authority_factor }} AS authority
FROM {{ vectors }} AS vectors;

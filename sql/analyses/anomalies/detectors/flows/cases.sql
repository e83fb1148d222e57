-- Cases: odd relays that belong together, with their surprise, their shape and their nodes' roles.
--
-- Two relays are linked if they share an event, or if they move like amounts at one node at about
-- the same time. A case is a component of those links. Its surprise multiplies the relays'
-- rarities, and corrects for one test on each payment.
--
--     links;  their components;  cases;  case_events;  parties;  members(shaped_cases(shapes))

-- name: links
-- Each end is in two bands, and so meets those beside its own. A shared partner links relays only
-- if it is no hub, such as an exchange, and seldom has two like legs so close together.
WITH ends AS (
    SELECT relay, id, band, time, {{ 0.0 }} AS rate FROM {{ legs }}
    UNION ALL
    SELECT relay, partner, band, time, partners_rate FROM {{ legs }} WHERE NOT is_hub
)

SELECT relay AS source, earlier AS target
FROM (
    SELECT relay, time, rate, lag(relay) OVER in_order AS earlier,
        lag(time) OVER in_order AS earlier_time
    FROM (SELECT * FROM ends UNION ALL SELECT relay, id, band + 1, time, rate FROM ends) AS twice
    WINDOW in_order AS (PARTITION BY id, band ORDER BY time, relay, rate)
) AS successive
WHERE relay <> earlier AND time - earlier_time <= {{ max_wait }}
    AND rate * (time - earlier_time) < {{ max_chance }}
UNION
SELECT max(relay), min(relay)
FROM {{ legs }}
GROUP BY event, least(id, partner)
HAVING count(*) > 1;

-- name: vertices
SELECT relay AS id FROM {{ odd }};

-- name: cases
-- The rarest relay counts in full, and so do its parts, whose number has a power-law tail. Each
-- further relay counts for less. It mostly moves the same money, so its size is no longer so rare.
-- It pays a `discount` for each way in which its parts could join the case, or that would grow
-- surprising by adding ordinary relays. And the nth from one payer to one node counts 1/n, since
-- that is turning into routine. The case's shape may add more.
SELECT *
FROM (
    SELECT pattern, sum((CASE
        WHEN place = 1
            THEN (1 - by_chance) * {{ fan_exponent }} * ln({{ as_double('greatest(legs - 2, 1)') }})
        ELSE -ln({{ discount }} * power(legs - 1, 2) * greatest({{ min_as_large }} / as_large, 1))
    END - ln(rarity)) / repeats) / ln({{ 10.0 }}) - {{ log_tests }} AS surprise
    FROM (
        SELECT component AS pattern, legs, by_chance, as_large, rarity,
            row_number() OVER (
                PARTITION BY component ORDER BY rarity / power(legs - 1, {{ fan_exponent }}), relay
            ) AS place,
            row_number() OVER (PARTITION BY component, odd.id, payer ORDER BY rarity, relay)
                AS repeats
        FROM {{ odd }} AS odd
        JOIN {{ components }} AS components ON components.id = odd.relay
    ) AS ranked
    GROUP BY pattern
) AS summed
WHERE surprise + {{ of_closing }} >= {{ min_surprise }};

-- name: case_events
-- An event is `gathered` if it is one of a fan's arrivals, or comes from a relay, and is
-- `scattered` likewise. A hub that relays the event is not counted as a hub.
SELECT pattern, event, source, target, amount, time,
    max(side) = 1 AS target_relays, min(side) = -1 AS source_relays,
    bool_or(side = -1 OR is_part) AS is_gathered, bool_or(side = 1 OR is_part) AS is_scattered,
    bool_and(side = 1 AND is_hub) AS from_hub, bool_and(side = -1 AND is_hub) AS to_hub
FROM (
    SELECT component AS pattern, event, side, amount, time, is_part, is_hub,
        CASE side WHEN 1 THEN partner ELSE legs.id END AS source,
        CASE side WHEN 1 THEN legs.id ELSE partner END AS target
    FROM {{ legs }} AS legs
    JOIN {{ components }} AS components ON components.id = legs.relay
    WHERE component IN (SELECT pattern FROM {{ cases }})
) AS legs
GROUP BY pattern, event, source, target, amount, time;

-- name: parties
-- A case's nodes. The `origin` is the first to pay, if the money comes back to it after two relays.
-- Hubs give a case no shape: money that several nodes take to one exchange is not gathered there.
SELECT pattern, id, relayed, began, is_hub, receives,
    NOT is_hub AND payers >= {{ min_branches }} AS gathers,
    NOT is_hub AND payees >= {{ min_branches }} AS scatters,
    coalesce(
        NOT is_hub AND (first_paid < last_handed OR (first_paid = last_handed AND relayed = 0))
            AND first_paid = min(CASE WHEN NOT is_hub THEN first_paid END) OVER whole_case
            AND max(handovers) OVER whole_case > 0,
        FALSE
    ) AS is_origin
FROM (
    SELECT pattern, id, count(*) FILTER (WHERE relays) AS relayed, min(time) AS began,
        count(*) FILTER (WHERE relays AND partner_relays) AS handovers,
        bool_or(is_hub) AND NOT bool_or(relays) AS is_hub, max(side) = 1 AS receives,
        min(time) FILTER (WHERE side = -1) AS first_paid,
        max(time) FILTER (WHERE side = 1 AND partner_relays) AS last_handed,
        count(DISTINCT CASE WHEN side = 1 AND is_branch THEN partner END) AS payers,
        count(DISTINCT CASE WHEN side = -1 AND is_branch THEN partner END) AS payees
    FROM (
        SELECT pattern, target AS id, 1 AS side, source AS partner, time, target_relays AS relays,
            source_relays AS partner_relays, is_gathered AS is_branch, to_hub AS is_hub
        FROM {{ case_events }}
        UNION ALL
        SELECT pattern, source, -1, target, time, source_relays, target_relays, is_scattered,
            from_hub
        FROM {{ case_events }}
    ) AS ends
    GROUP BY pattern, id
) AS summed
WINDOW whole_case AS (PARTITION BY pattern);

-- name: shapes
-- `observed` is the money that entered the case.
SELECT pattern, observed, CASE
    WHEN has_origin THEN {{ 'round-trip' }}
    WHEN first_scatter <= last_gather AND relays >= {{ min_branches }} THEN {{ 'scatter-gather' }}
    WHEN last_gather IS NOT NULL THEN {{ 'gather' }}
    WHEN has_scatter THEN {{ 'scatter' }}
    WHEN has_handover THEN {{ 'chain' }}
    ELSE {{ 'pass-through' }}
END AS kind
FROM (
    SELECT pattern, count(*) FILTER (WHERE relayed > 0) AS relays, bool_or(is_origin) AS has_origin,
        max(began) FILTER (WHERE gathers) AS last_gather, bool_or(scatters) AS has_scatter,
        min(began) FILTER (WHERE scatters AND NOT gathers) AS first_scatter
    FROM {{ parties }}
    GROUP BY pattern
) AS of_nodes
JOIN (
    SELECT pattern, bool_or(source_relays AND target_relays) AS has_handover,
        sum(CASE WHEN source_relays THEN 0 ELSE amount END) AS observed
    FROM {{ case_events }}
    GROUP BY pattern
) AS of_events USING (pattern);

-- name: shaped_cases
-- It seldom happens by accident that money returns to its origin, or that its parts meet again.
SELECT *
FROM (
    SELECT pattern, kind, observed, surprise + CASE
        WHEN kind IN ({{ 'round-trip' }}, {{ 'scatter-gather' }}) THEN {{ of_closing }} ELSE 0
    END AS surprise
    FROM {{ cases }} AS cases
    JOIN {{ shapes }} AS shapes USING (pattern)
) AS closed
WHERE surprise >= {{ min_surprise }};

-- name: members
-- The relays come first: those with the most events, and then in order of time. Then come the other
-- nodes that are flagged, which are the origin and those where money branches.
SELECT pattern, kind, id, role, CAST(dense_rank() OVER (
    PARTITION BY pattern
    ORDER BY relayed DESC, is_flagged DESC, CASE WHEN is_flagged THEN began END,
        CASE WHEN is_flagged THEN id END, is_hub, NOT is_hub AND NOT receives
) AS integer) AS place, observed, {{ median }} AS expected, surprise,
    CASE WHEN is_flagged THEN surprise END AS own_surprise
FROM (
    SELECT pattern, id, relayed, began, is_hub, receives,
        relayed > 0 OR is_origin OR gathers OR scatters AS is_flagged,
        CASE
            WHEN is_origin THEN {{ 'origin' }}
            WHEN relayed > 0 THEN {{ 'relay' }}
            WHEN is_hub THEN {{ 'hub' }}
            WHEN receives THEN {{ 'payee' }}
            ELSE {{ 'payer' }}
        END AS role
    FROM {{ parties }} AS parties
) AS with_roles
JOIN {{ cases }} AS cases USING (pattern);

-- name: evidence
SELECT pattern, event, source FROM {{ case_events }};

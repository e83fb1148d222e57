-- A graph as format 2 stores it, in SQL that both PostgreSQL and DuckDB load.
CREATE SCHEMA gm_two;

CREATE TABLE gm_two._graphminer (
    key text, value text,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_two._graphminer VALUES
    ('facts', '{"nodes": 4, "edges": 2, "directed": true, "weighted": false, "self_loops": 0, "duplicates": 0, "timed": false, "has_lengths": true}'),
    ('format', '2'),
    ('loaded', '"2026-12-24T10:53:42.462160+00:00"'),
    ('name_column', '"name"'),
    ('named_by_user', 'true'),
    ('origin', '{"kind": "file", "place": "/data/two.csv", "fingerprint": "[[\"6ebd06a20815ec22210825e440852b107ea9b8110e1e2e843e5f0e41d29cff56\", \"29981ded6423bce19184b506c7d372b94a5eac0b27231d8a9ec3c606db7f9bdb\"], null, {\"input_format\": null, \"delim\": null, \"encoding\": null, \"header\": null, \"source\": null, \"target\": null, \"weight\": null, \"time\": null, \"unweighted\": false, \"skip_bad_lines\": false}]"}'),
    ('reading', '{"format": "edge list, comma-separated", "columns": "source = source, target = target, length = cost", "direction": "directed", "notes": ["The column cost is the length of an edge in paths, and not its weight.", "No edge is listed both ways. If the edges have no direction, pass --undirected."], "warnings": [], "roles": [{"column": "source", "role": "source", "why": "it has a usual name"}, {"column": "target", "role": "target", "why": "it has a usual name"}, {"column": "cost", "role": "length", "why": "it has a usual name"}], "rules": 2}'),
    ('results', '{"components": {"settings": {"strong": false}, "summary": {"count": 2, "largest": 3, "iterations": 1}, "tables": ["components", "component_sizes"]}}'),
    ('tables', '["nodes", "edges", "node_attributes", "components", "component_sizes"]'),
    ('tuning', '{}');

CREATE TABLE gm_two.nodes (
    id integer, node text,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_two.nodes VALUES
    (1, 'a'),
    (2, 'b'),
    (3, 'c'),
    (4, 'd');

CREATE TABLE gm_two.edges (
    source integer, target integer, weight double precision, length double precision, time double precision,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_two.edges VALUES
    (1, 2, 1.0, 2.0, NULL),
    (2, 3, 1.0, 0.5, NULL);

CREATE TABLE gm_two.node_attributes (
    node text, name text,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_two.node_attributes VALUES
    ('a', 'Ann'),
    ('d', 'Di');

CREATE TABLE gm_two.components (
    node text, component text,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_two.components VALUES
    ('a', 'a'),
    ('b', 'a'),
    ('c', 'a'),
    ('d', 'd');

CREATE TABLE gm_two.component_sizes (
    size bigint, count bigint,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_two.component_sizes VALUES
    (1, 1),
    (3, 1);

-- A graph as format 1 stores it, in SQL that both PostgreSQL and DuckDB load.
CREATE SCHEMA gm_old;

CREATE TABLE gm_old._graphminer (
    key text, value text,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_old._graphminer VALUES
    ('facts', '{"nodes": 4, "edges": 4, "directed": true, "weighted": true, "self_loops": 1, "duplicates": 1, "timed": true}'),
    ('format', '1'),
    ('loaded', '"2026-12-21T16:45:24.753329+00:00"'),
    ('origin', '{"kind": "file", "place": "/data/old.csv", "fingerprint": "[[\"c3e5911645cc9b71eed30e84394e3d0f90df5fb2d6dfe2e9c345a23bd3abbdd5\"], null, {\"input_format\": null, \"delim\": null, \"encoding\": null, \"header\": null, \"source\": null, \"target\": null, \"weight\": null, \"time\": null, \"unweighted\": false, \"skip_bad_lines\": false}]"}'),
    ('reading', '{"format": "edge list, comma-separated", "columns": "source = source, target = target, weight = weight, time = time", "direction": "directed", "notes": [], "warnings": []}'),
    ('results', '{"degree": {"settings": {}, "summary": {"max_degree": 3, "max_in_degree": 1, "max_out_degree": 2, "mean_degree": 2.0}, "tables": ["degree", "degree_distribution"]}, "pagerank": {"settings": {"damping": 0.85, "tolerance": 1e-06, "max_iterations": 2000, "iterations": null}, "summary": {"iterations": 43, "converged": true, "damping": 0.85}, "tables": ["pagerank"]}, "components": {"settings": {"strong": false}, "summary": {"count": 1, "largest": 4, "iterations": 1}, "tables": ["components", "component_sizes"]}}'),
    ('tables', '["nodes", "edges", "degree", "degree_distribution", "pagerank", "components", "component_sizes"]'),
    ('tuning', '{}');

CREATE TABLE gm_old.nodes (
    id integer, node text,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_old.nodes VALUES
    (1, 'a'),
    (2, 'b'),
    (3, 'c'),
    (4, 'é');

CREATE TABLE gm_old.edges (
    source integer, target integer, weight double precision, length double precision, time double precision,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_old.edges VALUES
    (1, 2, 3.0, 1.0, 5.0),
    (2, 3, 1.0, 1.0, 20.0),
    (3, 1, 4.0, 4.0, 30.0),
    (3, 3, 1.0, 1.0, 40.0),
    (3, 4, 1.0, 1.0, 50.0);

CREATE TABLE gm_old.degree (
    node text, in_degree integer, out_degree integer, degree integer,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_old.degree VALUES
    ('a', 1, 1, 2),
    ('b', 1, 1, 2),
    ('c', 1, 2, 3),
    ('é', 1, 0, 1);

CREATE TABLE gm_old.degree_distribution (
    kind text, degree integer, count bigint,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_old.degree_distribution VALUES
    ('in', 1, 4),
    ('out', 0, 1),
    ('out', 1, 2),
    ('out', 2, 1),
    ('total', 1, 1),
    ('total', 2, 2),
    ('total', 3, 1);

CREATE TABLE gm_old.pagerank (
    node text, pagerank double precision,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_old.pagerank VALUES
    ('a', 0.25898395354890746),
    ('b', 0.28111300821238416),
    ('c', 0.34942454081528784),
    ('é', 0.11047849742342063);

CREATE TABLE gm_old.components (
    node text, component text,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_old.components VALUES
    ('a', 'a'),
    ('b', 'a'),
    ('c', 'a'),
    ('é', 'a');

CREATE TABLE gm_old.component_sizes (
    size bigint, count bigint,
    CONSTRAINT made_by_graphminer CHECK (TRUE)
);
INSERT INTO gm_old.component_sizes VALUES
    (4, 1);

"""Every table of every analysis is the same, however the work is shared out."""

from pathlib import Path

import networkx as nx
import pytest

from graphminer.analyses import declared

KATZ = Path(__file__).parents[2] / "data" / "programs" / "katz.toml"
FROM = {"sources": [0, 9]}


@pytest.mark.partitioned
@pytest.mark.usefixtures("postgres_only")
def test_the_mark_gives_three_partitions(load):
    assert len(load(nx.path_graph(30).edges)._loaded.tables.partitions()) == 3


@pytest.mark.partitioned
@pytest.mark.parametrize("declared", ["", " (partition by id)", " (partition by edges.source)"])
def test_a_statement_gives_each_row_once_whatever_it_declares(load, statements, declared):
    graph = load(nx.path_graph(30).edges)._loaded.tables
    sql = statements(
        f"-- name: ends{declared}\nSELECT source AS id FROM {{{{ edges }}}} AS edges;\n"
    )
    query, once = sql.ends(edges=graph.edges), [(id,) for id in range(1, 30)]
    table = graph.table(query)
    assert sorted(graph.rows(table)) == sorted(graph.rows(query)) == once
    graph.append(table, query)
    assert sorted(graph.rows(table)) == sorted(once * 2)


@pytest.mark.partitioned
def test_a_partitioned_statement_sees_all_of_a_subquery(load, statements):
    graph = load(nx.path_graph(30).edges)._loaded.tables
    sql = statements("""
        -- name: ids (partition by id)
        SELECT id FROM {{ nodes }};

        -- name: with_count (partition by id)
        SELECT id, (SELECT count(*) FROM {{ ids }} AS every) AS nodes FROM {{ ids }} AS ids;
    """)
    table = graph.table(sql.with_count(ids=sql.ids(nodes=graph.nodes)))
    assert sorted(graph.rows(table)) == [(id, 30) for id in range(1, 31)]


@pytest.mark.slow
@pytest.mark.parametrize("undirected", [False, True])
@pytest.mark.usefixtures("postgres_only")
def test_partitions_change_no_table(load, write, session, monkeypatch, undirected):
    edges = nx.gnm_random_graph(40, 190, seed=2, directed=True).edges
    lines = [(a, b, 1 + a * b % 7, time) for time, (a, b) in enumerate([*edges, (3, 3), (50, 51)])]
    seeded = ["rwr", "distances", "egonet", "local-community", "similar", "trace"]
    usual = dict.fromkeys(seeded, FROM) | {
        "path": FROM | {"targets": 5},
        "belief": {"priors": write("0,0.1\n9,-0.1\n")},
        "eigen": {"count": 1},
        "evolve": {"steps": 2},
        "gimv": {"program": KATZ},
        "predict": {"known": list(range(0, 36, 3))},
    }
    others = {
        "degree": {"weighted": True},
        "components": {"strong": True},
        "belief": {"priors": write("0,red\n9,blue\n")},
        "triangles": {"list": True},
        "anomalies": {"eigenvalue": True},
        "communities": {"iterations": 3},
        "cliques": {"list": True},
    }
    every = [name for name in declared() if not (undirected and name == "order")]

    def tables(workers):
        into = session("auto", workers=workers)
        graph = load(lines, weight=3, time=4, undirected=undirected, into=into)
        return {
            (table, len(only)): [value for row in result.rows(table) for value in row]
            for only, settings in ((every, usual), (others, others))
            for result in graph.analyze(only=only, **settings).results.values()
            for table in result.tables
        }

    monkeypatch.setattr("graphminer.store.partitions.LEAST_TO_PARTITION", 0)
    alone, shared = tables(1), tables(3)
    for name, values in alone.items():
        close = [pytest.approx(x, abs=1e-9, rel=1e-6) if type(x) is float else x for x in values]
        assert shared[name] == close, name

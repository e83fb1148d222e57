import networkx as nx
import pytest

from graphminer.iterate import Frontier
from graphminer.store.tuning import Tuning

ALL_PAIRS = """
    -- name: start
    SELECT id AS origin, id, 0 AS hops FROM {{ nodes }};

    -- name: hop (partition by id)
    SELECT sender.origin, edge.target AS id, min(sender.hops) + 1 AS hops
    FROM {{ changed }} AS sender
    JOIN {{ edges }} AS edge ON edge.source = sender.id
    LEFT JOIN {{ state }} AS own ON own.origin = sender.origin AND own.id = edge.target
    WHERE own.id IS NULL
    GROUP BY sender.origin, edge.target;

    -- name: doubled
    SELECT origin, id, hops * 2 AS hops FROM {{ state }} WHERE origin = 1;
"""


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.partitioned)])
def test_state_can_be_keyed_by_more_than_the_node(load, statements, seed):
    sparse = nx.relabel_nodes(nx.gnm_random_graph(25, 32, seed=seed), lambda node: node + 1)
    graph, sql = load(sparse.edges, nodes=sparse)._loaded.tables, statements(ALL_PAIRS)
    start, edges = graph.table(sql.start(nodes=graph.nodes)), graph.by_source(graph.adjacency)
    frontier = Frontier(graph, Tuning().frontier, edges, start, start, key=("origin", "id"))
    while not frontier.done:
        frontier.step(sql.hop(**frontier.tables))
    frontier.step(sql.doubled(state=frontier.state))
    expected = [
        (origin, node, hops * (2 if origin == 1 else 1))
        for origin, lengths in nx.all_pairs_shortest_path_length(sparse)
        for node, hops in lengths.items()
    ]
    assert sorted(graph.rows(frontier.state)) == sorted(expected)

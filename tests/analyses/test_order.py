import random
from itertools import combinations, pairwise

import networkx as nx
import pytest
from support.samples import column

import graphminer

WITH_A_CYCLE = "a b;b c;a c;c d;d c;d e"


def assert_order(result, graph):
    condensed, rows, members = nx.condensation(graph), [], []
    for level, generation in enumerate(nx.topological_generations(condensed)):
        for group in (condensed.nodes[each]["members"] for each in generation):
            cycle = min(group) if len(group) > 1 else None
            rows += [(node, level, cycle) for node in group]
            members += [(cycle, node, len(group), level) for node in group if len(group) > 1]
    assert list(result) == sorted(rows)
    listed = result.rows("order_cycles")
    assert [(row.cycle, row.node, row.size, row.level) for row in listed] == sorted(members)


def deep_graph(size, shortcuts, reach, back=0, seed=1):
    """Return a chain with shuffled labels, some shortcuts along it, and some edges `back`."""
    chance = random.Random(seed)
    nodes = chance.sample(range(size), size)
    starts = chance.choices(range(size - reach), k=shortcuts + back)
    extra = [(nodes[at], nodes[at + chance.randint(1, reach)]) for at in starts]
    return nx.DiGraph([*pairwise(nodes), *extra[back:], *((b, a) for a, b in extra[:back])])


@pytest.mark.parametrize("reverse", [False, True])
def test_levels_match_networkx(load, case, reverse):
    graph = nx.DiGraph([line[:2] for line in case.lines])
    graph.add_nodes_from(case.nodes)
    result = load(case.lines, nodes=case.nodes, directed=True, header=False).order(reverse=reverse)
    assert_order(result, graph.reverse() if reverse else graph)


@pytest.mark.parametrize("back", [0, pytest.param(6, marks=pytest.mark.partitioned)])
def test_deep_graphs_match_networkx(load, back):
    graph = deep_graph(120, 150, reach=9, back=back)
    graph.remove_edges_from(random.Random(back).sample(list(graph.edges), 30))
    assert_order(load(graph.edges, nodes=list(graph)).order(), graph)


@pytest.mark.parametrize("reverse", [False, True])
def test_labels_in_the_order_of_the_edges_take_few_rounds(load, reverse):
    summary = load(combinations(range(100), 2)).order(reverse=reverse).summary
    assert summary["levels"] == 100 and summary["iterations"] <= 20


def test_a_cycle_shares_a_level_and_is_named(load):
    graph = load(WITH_A_CYCLE)
    result = graph.order()
    assert column(result, "level") == {"a": 0, "b": 1, "c": 2, "d": 2, "e": 3}
    assert list(result.rows("order_cycles")) == [("c", "c", 2, 2), ("d", "c", 2, 2)]
    assert result.headline == "4 levels and 1 cycle: {c, d}."
    assert column(graph.order(reverse=True), "level") == {"e": 0, "c": 1, "d": 1, "b": 2, "a": 3}


def test_the_headline_names_only_the_first_members_of_the_largest_cycles(load):
    rings = ["ab", "cd", "ef", "tuvwxyz", ["g", "h", "i" * 500]]
    result = load([edge for ring in rings for edge in pairwise([*ring, ring[0]])]).order()
    assert result.headline == (
        "1 level and 5 cycles, of which the largest are {t, u, v, w, x and 2 more}, "
        f"{{g, h, {'i' * 37}...}} and {{a, b}}."
    )


def test_a_self_loop_is_no_cycle(load):
    result = load("a a;a b").order()
    assert list(result) == [("a", 0, None), ("b", 1, None)]
    assert result.headline == "2 levels and no cycle. That leaves out 1 self-loop."


def test_an_undirected_graph_is_refused_with_the_remedy(load):
    with pytest.raises(graphminer.InputError, match=r"is undirected.*directed=True"):
        load("a b;b a").order()
    assert load("a b;b a", directed=True).order().summary["cycles"] == 1


def test_cuts_and_order_rename_no_column_of_the_wide_table(db, write):
    nodes = write("node,level,Pieces,order_level\na,high,1,x\nb,low,2,y\n", "nodes.csv")
    graph = db.load(write(WITH_A_CYCLE.replace(";", "\n")), nodes=nodes)
    graph.analyze(only=["degree", "components", "kcore", "communities"])
    graph.components(strong=True)
    before = graph.to_arrow().to_pydict()
    graph.analyze(only=["cuts", "order"])
    after = graph.to_arrow().to_pydict()
    assert {name: after[name] for name in before} == before
    added = {name: after[name] for name in after if name not in before}
    assert added == {
        "cut_off": [None, None, 2, 1, None],
        "cuts_pieces": [None, None, 2, 2, None],
        "order_level_2": [0, 1, 2, 2, 3],
        "cycle": [None, None, "c", "c", None],
    }


@pytest.mark.slow
@pytest.mark.parametrize(("size", "shortcuts", "most"), [(100_000, 0, 2), (10_000, 30_000, 20)])
def test_a_deep_graph_takes_few_rounds(load, size, shortcuts, most):
    graph = deep_graph(size, shortcuts, reach=20)
    result = load(graph.edges).order()
    assert_order(result, graph)
    assert result.summary["iterations"] <= most

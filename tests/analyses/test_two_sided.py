"""Accounts and their identifiers are judged by side."""

import random

import networkx as nx
import pytest
from support.samples import MINED_SEEDS

ONLY = ["degree", "components", "triangles", "kcore", "anomalies"]
declared_or_not = pytest.mark.parametrize("declared", [True, False])


def households(chance, count=1200):
    """Each account has three identifiers, and those of a household share one of them."""
    edges = []
    for home in range(count):
        for person in range(chance.choices([1, 2, 3, 4], [80, 13, 5, 2])[0]):
            account = f"a{home}.{person}"
            edges += [(account, f"{kind}{account}") for kind in ("card", "device")]
            edges.append((account, f"home{home}"))
    return edges


def farm(chance, accounts, devices, name="farm"):
    """Each account uses one or two of the devices, and has a card of its own."""
    edges = []
    for number in range(accounts):
        used = chance.sample(range(devices), 1 + number % 2)
        edges += [(f"a{name}{number}", f"{name}{device}") for device in used]
        edges.append((f"a{name}{number}", f"card{name}{number}"))
    return edges


def mined(load, edges, declared):
    report = load(edges, **({"bipartite": True} if declared else {})).analyze(only=ONLY)
    return [each for each in report.findings if each.odd], report


def bare(nodes):
    return {node.rpartition(":")[2] for node in nodes}


@declared_or_not
def test_common_shapes_and_degrees_are_not_odd(load, declared):
    odd, report = mined(load, households(random.Random(1)), declared)
    assert odd == []
    (usual,) = (each for each in report.findings if each.kind == "degree-spike")
    assert usual.figures["degree"] == 3 and ("on the left side" in usual.text) == declared


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed > 0)) for seed in MINED_SEEDS]
)
@pytest.mark.parametrize(
    ("accounts", "devices", "declared"),
    [(25, 3, True), (25, 3, False), (20, 2, False), (250, 3, True), (600, 12, False)],
)
def test_many_accounts_on_few_devices_are_a_block(load, seed, accounts, devices, declared):
    chance = random.Random(seed)
    planted = farm(chance, accounts, devices)
    edges = households(chance) + planted
    odd, report = mined(load, edges, declared)
    shared = [edge for edge in planted if edge[1].startswith("farm")]
    members = {node for edge in shared for node in edge}
    assert bare(row.node for row in report["anomalies"].rows("flags")) == members
    (block,) = (each for each in odd if each.kind == "dense-block")
    assert bare(block.nodes[:devices]) == {device for _, device in shared}
    assert block.figures["observed"] == len(shared)
    assert block.figures["expected"] == pytest.approx(len(planted) * len(shared) / len(edges))


def test_a_popular_identifier_does_not_hide_a_block_that_touches_it(load):
    chance = random.Random(2)
    edges = households(chance)
    accounts = sorted({account for account, _ in edges})
    edges += [(account, "gateway") for account in [*chance.sample(accounts, 500), "afarm0"]]
    odd, _ = mined(load, edges + farm(chance, 25, 3), declared=False)
    (block,) = (each for each in odd if each.kind == "dense-block")
    assert sorted(block.figures["sizes"]) == [3, 25]


@pytest.mark.parametrize(("accounts", "declared"), [(40, True), (400, False), (4000, True)])
def test_a_crowd_on_one_device_is_an_outlier_of_its_side(load, accounts, declared):
    edges = households(random.Random(3)) + [(f"anew{each}", "kiosk") for each in range(accounts)]
    odd, _ = mined(load, edges, declared)
    (finding,) = (each for each in odd if each.nodes)
    assert (finding.kind, bare(finding.nodes)) == ("degree-outlier", {"kiosk"})
    assert finding.figures == {"count": 1, "least": accounts, "most": accounts, "others": 4}


def test_copies_of_a_rare_shape_are_still_a_spike(load):
    edges = households(random.Random(4))
    for copy in range(15):
        edges += [(f"acopy{copy}.{at // 2}", f"copy{copy}.{(at + 1) // 2}") for at in range(20)]
    odd, _ = mined(load, edges, declared=False)
    assert [(each.kind, each.figures["size"]) for each in odd] == [("component-spike", 21)]


@pytest.mark.parametrize("shape", [1.1, 2.5])
def test_a_random_two_sided_graph_with_popular_nodes_raises_no_alarm(load, shape):
    chance = random.Random(5)
    popularity = [chance.paretovariate(shape) for _ in range(3000)]
    items = chance.choices(range(3000), popularity, k=8000)
    edges = {(f"a{chance.randrange(3000)}", f"item{item}") for item in items}
    assert mined(load, sorted(edges), declared=True)[0] == []


def test_a_size_that_holds_most_nodes_is_no_spike_in_a_one_sided_graph(load):
    graph = nx.disjoint_union_all([nx.cycle_graph(5)] * 40)
    report = load(graph.edges, undirected=True).analyze(only=["degree", "components"])
    assert "component-spike" not in {each.kind for each in report.findings}

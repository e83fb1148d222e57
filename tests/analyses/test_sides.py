"""A look at a large graph's first edges must not change which graphs have two sides."""

import pytest

from graphminer.analyses import sides

PURCHASES = [(buyer, 100 + buyer % 3) for buyer in range(12)]


@pytest.mark.parametrize("first_edges", [2, 100])
@pytest.mark.parametrize(("more", "sizes"), [([], [12, 3]), ([(102, 200)], None)])
def test_a_node_at_both_ends_counts_however_late_it_comes(
    load, monkeypatch, first_edges, more, sizes
):
    monkeypatch.setattr(sides, "_FIRST_EDGES", first_edges)
    graph = load(PURCHASES + more)._loaded.tables
    monkeypatch.setattr(type(graph), "is_large", True)
    found = sides.two_sides(graph)
    assert (found and found.sizes) == sizes

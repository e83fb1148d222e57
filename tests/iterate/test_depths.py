import random

import pytest

from graphminer.iterate import NotAForestError, depths


def depths_of(load, parents):
    graph = load([(1, id) for id in range(1, len(parents) + 1)])._loaded.tables
    rows = graph.table_of({"id": "integer", "parent": "integer"}, parents.items())
    return {id: depth for id, _, depth in graph.rows(depths(graph, rows))}


@pytest.mark.partitioned
def test_depths_in_a_random_forest(load):
    chance, parents, expected = random.Random(0), {1: 1, -2: -2}, {1: 0, -2: 0}
    for id in (number * chance.choice([1, -1]) for number in range(3, 60)):
        parents[id] = chance.choice(list(parents)[-3:])
        expected[id] = expected[parents[id]] + 1
    assert depths_of(load, parents) == expected


@pytest.mark.parametrize("size", [2, 4, 5])
def test_a_list_is_a_forest_but_a_ring_is_not(load, size):
    parents = {id: max(id - 1, 1) for id in range(1, size + 1)}
    assert depths_of(load, parents) == {id: id - 1 for id in parents}
    with pytest.raises(NotAForestError):
        depths_of(load, parents | {1: size})

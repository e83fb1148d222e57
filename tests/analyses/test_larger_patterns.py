"""A larger ring, burst or run of light edges is never less visible than a smaller one."""

import random
from itertools import pairwise

import pytest

from scripts.planting import Payment, Planter, market

# How to plant each, and its sizes: from a small one to one that outnumbers the rest of the log.
GROWING = {
    "ring: amount": (lambda planter, size: planter.ring(4, size), [60, 1000, 1e9]),
    "ring: length": (lambda planter, size: planter.ring(size, 200), [3, 7, 12]),
    "ring: laps": (lambda planter, size: planter.ring(4, 200, laps=size), [1, 15, 400]),
    "burst: partners": (Planter.burst, [20, 60, 600, 6000]),
    "burst: repeats": (lambda planter, size: planter.burst(3, size), [10, 100, 2000]),
    "light-edges: partners": (Planter.light_edges, [4, 60, 600, 6000]),
}


@pytest.mark.slow
@pytest.mark.parametrize("events", [True, False])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("growing", GROWING)
def test_a_larger_pattern_is_found_and_surprises_no_less(load, growing, seed, events):
    if not events and growing == "burst: repeats":
        pytest.skip("An edge has no repeats.")
    (plant, sizes), kind = GROWING[growing], growing.split(":")[0]
    log, surprises = market(random.Random(seed), 500, 2500), []
    for size in sizes:
        planter = Planter(random.Random(seed), log)
        nodes = plant(planter, size)
        result = load([Payment._fields, *planter.log], events=events).anomalies(detectors=kind)
        first = [row for row in result.rows("patterns") if row.pattern == 1]
        assert len({row.node for row in first} & set(nodes)) >= 0.9 * len(nodes), size
        assert kind == "ring" or first[0].node == nodes[0]
        surprises.append(first[0].surprise)
    assert all(later >= earlier - 1e-6 for earlier, later in pairwise(surprises)), surprises

"""Whether degrees follow a power law, and which degrees are far too common."""

from collections.abc import Iterable, Iterator

from graphminer.analyses.degree import plots, side_findings
from graphminer.analyses.degree.spike_findings import COLUMNS, spike_finding
from graphminer.analyses.sides import two_sides
from graphminer.report.findings import FEWEST_NODES, Finding
from graphminer.report.findings.groups import nodes_with
from graphminer.report.findings.laws import law_findings
from graphminer.report.findings.spikes import MOST_SPIKES, spikes
from graphminer.report.power_law import fit_counts
from graphminer.report.view import RunView


def find(view: RunView) -> Iterable[Finding]:
    if view.nodes < FEWEST_NODES or not view.has("degree_distribution"):
        return
    sides, spiked = two_sides(view.graph), False
    for name, counts in plots.fetch(view).items():
        # A directed graph's total mostly repeats what its two parts have said.
        is_sum = name == "total degree"
        if not is_sum:
            column = COLUMNS.get(name, "degree")
            yield from law_findings(fit_counts(counts), column, f"{name.capitalize()}s")
        if len(counts) > 1 and not (sides or (is_sum and spiked)):
            for finding in _spikes(view, name, dict(counts)):
                spiked = True
                yield finding
    if sides:
        yield from side_findings.find(view, sides)


def _spikes(view: RunView, name: str, counts: dict[int, int]) -> Iterator[Finding]:
    column = COLUMNS.get(name, "degree")
    # Edges that go both ways make most totals even, so those compare with their like.
    stride = 2 if name == "total degree" else 1
    for spike in spikes(counts, least=stride + 1, stride=stride)[:MOST_SPIKES]:
        nodes = nodes_with(view, "degree", column, spike.value)
        yield spike_finding(spike, counts, nodes, name)

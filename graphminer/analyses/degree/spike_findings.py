"""The finding that a degree is far too common."""

from collections.abc import Mapping
from typing import Any

from graphminer.report.findings import Finding
from graphminer.report.findings.spikes import Spike

COLUMNS = {"in-degree": "in_degree", "out-degree": "out_degree"}
_LIMIT_RATIO = 10  # at a limit, there are this many times more nodes than beyond it


def spike_finding(
    spike: Spike, counts: Mapping[int, int], nodes: list[Any], name: str, where: str = ""
) -> Finding:
    """`name` is the kind of degree, and `where` tells any side that `counts` is confined to."""
    higher = sum(count for value, count in counts.items() if value > spike.value)
    text = (
        f"{spike.items:,} nodes{where} have {name} exactly {spike.value:,}, "
        f"where the trend of nearby degrees predicts {spike.prediction}."
    )
    if higher * _LIMIT_RATIO <= spike.items and spike.items * _LIMIT_RATIO >= sum(counts.values()):
        beyond = f"Only {higher:,} have" if higher > 1 else f"{'One' if higher else 'None'} has"
        text += f" {beyond} more, which suggests a limit or a default."
    return Finding(
        kind="degree-spike",
        text=text,
        nodes=nodes,
        odd=True,
        surprise=spike.surprise,
        precedence=20,
        figures={
            "quantity": COLUMNS.get(name, "degree"),
            "degree": spike.value,
            "count": spike.items,
            "expected": spike.expected,
            "higher": higher,
        },
    )

"""The log that a chaos run refreshes. Each day changes its rows, its results and its cases."""

import random
from pathlib import Path

import graphminer
from scripts.planting import Planter, market, write

NAME = "bank"
_ACCOUNTS, _PAYMENTS, _PAYMENTS_A_DAY = 100, 600, 20


class _Quiet(graphminer.Listener):
    def warn(self, text: str) -> None:
        """The drop is meant to remove the dismissal."""


def write_log(day: int) -> Path:
    """One ring is there every day, and another on this day alone."""
    chance = random.Random(1)
    planter = Planter(chance, market(chance, _ACCOUNTS, _PAYMENTS))
    planter.ring(3, times_usual=100)
    lasting = list(planter.log)
    for _ in range(day + 1):
        planter.log = lasting + market(chance, _ACCOUNTS, _PAYMENTS_A_DAY)
        planter.ring(4, times_usual=100)
    return write(planter.log, Path(f"{NAME}.csv"))


def store_log() -> None:
    """Start afresh on day 0, with results, a dismissal of the lasting ring, and an export."""
    with graphminer.connect(listener=_Quiet()) as database:
        if any(graph.name == NAME for graph in database.graphs()):
            database.drop(NAME)
        graph = database.load(write_log(0), name=NAME)
        graph.analyze(NAME, only=["degree", "anomalies"], plots=False)
        lasting = next(case for case in graph.findings() if len(case.nodes) == 3)
        graph.dismiss(lasting.id, "A known customer")
        graph.export(into="scores", findings=True, replace=True)

"""A small log that gains a case overnight, and the means to act in the middle of its refresh."""

import random

import graphminer
from scripts.planting import Planter, market, write

# One statement, and so one snapshot, over a table of each kind that a refresh publishes.
COUNTS = """
SELECT (SELECT count(*) FROM gm_bank.events),
    (SELECT sum(out_degree) FROM gm_bank.nodes JOIN gm_bank.degree USING (node)),
    (SELECT sum(out_degree) FROM gm_bank.nodes JOIN scores USING (node)),
    (SELECT count(*) FROM gm_bank.findings JOIN gm_bank.finding_history USING (id)),
    (SELECT count(*) FROM gm_bank.finding_history),
    (SELECT value FROM gm_bank._graphminer WHERE key = 'rows')
"""
PATIENCE = 60  # seconds, after which a test fails where it would hang


class Bank:
    """Stores the graph `bank`, which has `old_case`, and then adds `new_ring` to its file."""

    def __init__(self, url, folder):
        chance = random.Random(1)
        planter = Planter(chance, market(chance, accounts=100, payments=600))
        old_ring = planter.ring(3, times_usual=100)
        with graphminer.connect(url) as db:
            graph = db.load(write(planter.log, folder / "bank.csv"))
            graph.analyze(folder / "out", only=["degree", "anomalies"], plots=False)
            graph.export(into="scores")
            (self.old_case,) = about(old_ring, graph.findings())
        self.url, self.new_ring = url, planter.ring(4, times_usual=100)
        write(planter.log, folder / "bank.csv")

    def in_a_session(self, work, listener=None):
        with graphminer.connect(self.url, listener=listener) as db:
            return work(db.graph("bank"))

    def refresh(self, listener=None):
        return self.in_a_session(graphminer.Graph.refresh, listener)

    def cases(self):
        return self.in_a_session(lambda graph: graph.findings(all=True))


def about(nodes, cases):
    return [case for case in cases if set(case.nodes) == set(nodes)]


class Storing(graphminer.Listener):
    """Acts once a refresh has worked out everything, and again after each table that it fills."""

    def __init__(self, before=lambda: None, after_a_table=lambda: None):
        self._before, self._after_a_table, self._has_begun = before, after_a_table, False

    def progress(self, task, detail="", fraction=None):
        if task == "storing":
            self._has_begun = True
            self._before()

    def statement(self, sql, seconds):
        if self._has_begun and str(sql).startswith("INSERT"):
            self._after_a_table()

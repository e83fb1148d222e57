"""From a few known bad nodes to the others: see sql/analyses/predict/predict.sql."""

from pathlib import Path

from graphminer.analyses.base import RANKS, Analysis, Outcome, Run, SqlFile, option
from graphminer.analyses.predict.known import KnownSettings, match_known, read_known
from graphminer.core.errors import InputError
from graphminer.core.queries import Table
from graphminer.core.settings import Names

SQL = SqlFile("analyses/predict/predict")


class Predict(KnownSettings, Analysis):
    """Rank every node by its likeness to some that are known to be bad, and give the reasons.

    The list has a column node, and perhaps label. Bad nodes alone are enough. The headline says how
    well the ranking does on labels that were held back. A score ranks, and is no probability.
    """

    name = "predict"
    position = 210
    purpose, blurb = RANKS, "more like known bad"
    example = "gm predict payments.csv --known bad_accounts.csv"
    by_default = in_wide_table = False
    stores_its_input = True
    other_tables = ("predict_effects", "predict_model", "predict_known")

    ignore: Names | None = option(None, "Features to leave out, with their means.")
    seed: int = option(1, "The seed of the sample and its folds.", at_least=0, at_most=2**31 - 1)

    def check_graph(self, run: Run) -> None:
        run.cached(self._labels)

    def compute(self, run: Run) -> Outcome:
        from graphminer.analyses.predict.predicting import predict  # it brings in NumPy

        return predict(run, *run.cached(self._labels), tuple(self.ignore or ()), self.seed)

    def _labels(self, run: Run) -> tuple[Table, Table]:
        """Return the whole list, and the rows of id and bad for its nodes in the graph."""
        is_at_hand = self.known_table or (isinstance(self.known, Path) and self.known.exists())
        if is_at_hand or not run.repeated:
            if reason := self.reason_to_skip():  # a reload has emptied the stored labels
                raise InputError(f"Run it again, since {reason}.")
            listed = read_known(run, self)
            return listed, match_known(run, listed, self.title)
        if self.known:
            run.warn(f"{self.known} is gone, so the labels that were stored from it are used.")
        stored = run.graph.table(SQL.stored_list(stored=run.repeated.tables["predict_known"]))
        return stored, match_known(run, stored, "The stored list")

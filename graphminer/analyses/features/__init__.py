"""A table of each node's features: see sql/analyses/features/features.sql."""

from graphminer.analyses.base import RANKS, Analysis, Outcome, ResultTable, Run
from graphminer.analyses.features.table import feature_table
from graphminer.core.words import counted


class Features(Analysis):
    """Describe each node by its structure, activity and attributes, and its neighbours' means.

    The table is for a model of your own, and is what `gm predict` learns from. Stored results of
    pagerank, kcore and triangles are used where they fit.
    """

    name = "features"
    position = 200
    purpose, blurb = RANKS, "for your own model"
    example = "gm features payments.csv --nodes accounts.csv --format csv"
    by_default = in_wide_table = False
    other_tables = ("feature_columns",)

    def compute(self, run: Run) -> Outcome:
        rows, features = feature_table(run)
        own = sum(not each.hops for each in features)
        described = [(at, each.name, each.words) for at, each in enumerate(features, 1)]
        columns = run.graph.table_of(
            {"place": "integer", "feature": "text", "description": "text"}, described
        )
        return Outcome(
            {
                "features": ResultTable(run.labelled(rows), ranking=("-degree",)),
                "feature_columns": ResultTable(columns, order=("place",)),
            },
            {"columns": [each.name for each in features]},
            f"{counted(len(features), 'feature')}: {own:,} of a node itself, and "
            f"{len(features) - own:,} means over the nodes near it.",
            displayed="feature_columns",  # the rows themselves are too wide for a screen
            rows_shown=own,
        )

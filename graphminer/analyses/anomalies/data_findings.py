"""Notes about the data, which are no anomalies: duplicated rows, and common dust."""

from collections.abc import Iterator

from graphminer.core.words import counted, figure_text
from graphminer.report.findings import Finding
from graphminer.report.view import RunView


def find(view: RunView) -> Iterator[Finding]:
    if found := view.summary.get("duplicates"):
        alike = "nodes, amount and time" if found["has_amounts"] else "nodes and time"
        doubts = {"coarse times": found["coarse_times"], "no amounts": not found["has_amounts"]}
        doubt = " and ".join(text for text, holds in doubts.items() if holds)
        cause = f"With {doubt}, these may be real repeats" if doubt else "These may be duplicates"
        text = (
            f"The log repeats an earlier row's {alike} in {found['rows']:,} of "
            f"{counted(found['of'], 'row')}, with up to {found['most_copies']:,} copies of one. "
            f"{cause}. The search for patterns counts each event once."
        )
        yield Finding(kind="duplicates", text=text, odd=False, figures=found)
    if found := view.summary.get("dust"):
        text = (
            f"Dust is common: {counted(found['links'], 'link')} among "
            f"{counted(found['nodes'], 'node')} have an amount of at most "
            f"{figure_text(found['max_amount'])}, where the median amount is "
            f"{figure_text(view.summary['median_amount'])}. Only a node with far more of it than "
            "the others is flagged."
        )
        yield Finding(kind="dust", text=text, odd=False, figures=found)

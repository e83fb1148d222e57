"""Notes about the data, which are no anomalies: duplicated rows, common dust, and a short log."""

from collections.abc import Iterator

from graphminer.core.clock import DAY
from graphminer.core.words import counted, duration_text, figure_text
from graphminer.report.findings import Finding
from graphminer.report.view import RunView

_MONTHLY_DAYS = 62  # a pair deals regularly from its third payment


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
            f"{figure_text(found['max_amount'])}, where the median link's least is "
            f"{figure_text(view.summary['median_amount'])}. Only a node with far more of it than "
            "the others is flagged."
        )
        yield Finding(kind="dust", text=text, odd=False, figures=found)
    days = view.summary.get("days")
    if days and days < _MONTHLY_DAYS and any(view.summary["patterns"].values()):
        text = (
            f"The log spans only about {duration_text(days * DAY, 'seconds')}. That is too short "
            "to show what happens every month, so payroll or rent may be among the findings."
        )
        yield Finding(kind="short-log", text=text, odd=False, figures={"days": days})

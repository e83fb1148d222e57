"""What a notebook shows of a graph, a result or a report."""

from collections.abc import Sequence

from graphminer.report.findings import Finding
from graphminer.report.page.rendering import render
from graphminer.report.page.report import top_rows
from graphminer.report.summary import TopRows


def notebook_html(
    title: str,
    lead: str = "",
    *,
    highlight: TopRows | None = None,
    findings: Sequence[Finding] = (),
    notes: Sequence[str] = (),
) -> str:
    top = top_rows(highlight) if highlight and highlight.rows else None
    given = {"title": title, "lead": lead, "findings": findings, "notes": notes}
    return render("notebook.html", top=top, **given).decode()

"""What a notebook shows of a graph, a result or a report."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphminer.report.findings import Finding
from graphminer.report.page.rendering import render
from graphminer.report.page.report import top_rows


def notebook_html(
    title: str,
    lead: str = "",
    *,
    highlight: Mapping[str, Any] | None = None,
    findings: Sequence[Finding] = (),
    notes: Sequence[str] = (),
) -> str:
    top = top_rows(highlight, {}) if highlight and highlight["rows"] else None
    given = {"title": title, "lead": lead, "findings": findings, "notes": notes}
    return render("notebook.html", top=top, **given).decode()

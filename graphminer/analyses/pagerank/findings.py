"""Whether PageRank follows a power law."""

from collections.abc import Iterable

from graphminer.analyses.pagerank import plots
from graphminer.report.findings import Finding
from graphminer.report.findings.laws import law_findings
from graphminer.report.view import Source


def find(source: Source) -> Iterable[Finding]:
    if not source.has("pagerank"):
        return ()
    subject = "PageRanks" if source.caption.converged else "PageRanks, which did not converge,"
    return law_findings(plots.fetch(source).fit, "pagerank", "pagerank", subject)

"""The pages to hand on: of a node, of a finding, and of a trace."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphminer.core.words import label_text
from graphminer.report.evidence import Dossier, Line
from graphminer.report.findings import Finding, subject_of
from graphminer.report.page.cards import Cards
from graphminer.report.page.rendering import render
from graphminer.report.summary import MOST_IN_QUEUE, Summary

_ROWS_BYTES = 3_500_000  # in place of a report's plots
_MOST_PROFILES = 12  # that are printed; the other nodes' open on demand


def node_page(
    summary: Summary, dossier: Dossier, found: Mapping[str, Any], findings: Sequence[Finding]
) -> bytes:
    page, node = Cards(summary, dossier), label_text(found["node"])
    scores = found["scores"].items()
    ranks = {name: f"rank {x['rank']:,} of {x['of']:,}" for name, x in scores if x["rank"]}
    cards, own = page.findings(findings[:MOST_IN_QUEUE]), dossier.evidence.get(0)
    page.ranks = set()  # they are listed right below
    return render(
        "node.html",
        page=page,
        node=node,
        profile=page.profile(node, ranks) if node in dossier.profiles else "",
        prediction=found.get("prediction"),
        findings=cards,
        left_out=len(findings) - len(cards),
        own=own,
        inside=own and page.evidence(own, _ROWS_BYTES, "node"),
    )


def finding_page(
    summary: Summary, dossier: Dossier, finding: Finding, others: Sequence[Finding]
) -> bytes:
    page = Cards(summary, dossier)
    (card,), cards = page.findings([finding], rows_bytes=_ROWS_BYTES), page.findings(others)
    page.ranks = {each.rank for each in page.shown} - {finding.rank}
    nodes = dict.fromkeys(map(str, [*subject_of(finding), *finding.nodes]))
    nodes_with_cards = [node for node in nodes if page.anchor(node)][:_MOST_PROFILES]
    profiles = {node: page.profile(node) for node in nodes_with_cards}
    given = {"finding": finding, "card": card, "findings": cards, "profiles": profiles}
    return render("finding.html", page=page, **given)


def trace_page(summary: Summary, dossier: Dossier, drawn: Sequence[Line]) -> bytes:
    page, own = Cards(summary, dossier), dossier.evidence.get(0)
    inside = own and page.evidence(own, _ROWS_BYTES, "trace", drawn)
    return render("trace.html", page=page, trace=summary.sections["trace"], own=own, inside=inside)

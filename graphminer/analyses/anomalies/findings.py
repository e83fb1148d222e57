"""The findings of the patterns, and those of OddBall."""

from graphminer.analyses.anomalies import egonet_findings, pattern_findings
from graphminer.core.words import in_a_list
from graphminer.report.findings import FEWEST_NODES, Finding
from graphminer.report.view import RunView

_NOUNS = {"light-edges": "run of light edges", "dense-block": "dense block"}


def find(view: RunView) -> list[Finding]:
    findings = [*pattern_findings.find(view), *egonet_findings.find(view)]
    absent = [kind for kind, count in view.summary.get("patterns", {}).items() if not count]
    if absent and view.nodes >= FEWEST_NODES:
        kinds = in_a_list([_NOUNS.get(kind, kind) for kind in absent], "or")
        text = f"No {kinds} stands out from what is usual in this graph."
        if usual := view.summary["usual_blocks"]:
            text += f" Dense blocks are usual here: {usual:,} were seen and left out."
        figures = {"kinds": absent}
        findings.append(
            Finding(kind="patterns", text=text, analysis="anomalies", odd=False, figures=figures)
        )
    return findings

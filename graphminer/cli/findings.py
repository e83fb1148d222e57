"""Formats findings as wrapped paragraphs, for people."""

import shutil
import textwrap
from collections.abc import Mapping, Sequence
from functools import partial

from graphminer.cli.tables import shortened
from graphminer.core.words import visible
from graphminer.report.findings import Finding

_NARROWEST, _WIDEST = 40, 100
_NODES_SHOWN = 8
_LONGEST_LABEL = 30


def paragraphs(findings: Sequence[Finding], names: Mapping[str, str]) -> list[str]:
    """Return the lines to print, under a heading for the odd and one for the normal."""
    width = min(max(shutil.get_terminal_size((_WIDEST, 0)).columns, _NARROWEST), _WIDEST)
    lines = []
    for heading, odd in ("What is odd", True), ("What is normal", False):
        if some := [finding for finding in findings if finding.odd == odd]:
            lines += ["", heading]
            for finding in some:
                lines += _wrapped(f"{finding.kind}: {finding.text}", "  - ", width)
                lines += _wrapped(_nodes(finding, names), "    ", width)
    return lines


def _nodes(finding: Finding, names: Mapping[str, str]) -> str:
    short = partial(shortened, longest=_LONGEST_LABEL)
    shown = [
        f"{short(label)} ({short(names[label])})" if label in names else short(label)
        for label in map(str, finding.nodes[:_NODES_SHOWN])
    ]
    more = ["..."] if len(finding.nodes) > _NODES_SHOWN else []
    return f"Nodes: {', '.join(shown + more)}" if shown else ""


def _wrapped(text: str, opening: str, width: int) -> list[str]:
    return textwrap.wrap(
        visible(text),
        width,
        initial_indent=opening,
        subsequent_indent="    ",
        break_on_hyphens=False,
    )

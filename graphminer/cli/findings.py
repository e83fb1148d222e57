"""Findings as wrapped paragraphs, for people."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from graphminer.cli.streams import visible

if TYPE_CHECKING:
    from graphminer.report.findings import Finding

_NARROWEST, _WIDEST = 40, 100
_NODES_SHOWN = 8
_LONGEST_LABEL = 30


def paragraphs(findings: Sequence[Finding], names: Mapping[str, str]) -> list[str]:
    """The lines to print, under a heading for the odd and one for the normal."""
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
    labels = map(str, finding.nodes[:_NODES_SHOWN])
    shown = [
        f"{_short(label)} ({_short(names[label])})" if label in names else _short(label)
        for label in labels
    ]
    more = ["..."] if len(finding.nodes) > _NODES_SHOWN else []
    return f"Nodes: {', '.join(shown + more)}" if shown else ""


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 3]}..."


def _wrapped(text: str, opening: str, width: int) -> list[str]:
    return textwrap.wrap(
        visible(text),
        width,
        initial_indent=opening,
        subsequent_indent="    ",
        break_on_hyphens=False,
    )

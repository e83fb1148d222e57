"""Formats findings as wrapped paragraphs, for people."""

import shutil
import textwrap
from collections.abc import Mapping, Sequence
from functools import partial

from graphminer.cli.tables import shortened
from graphminer.core.words import in_a_list, visible
from graphminer.report.findings import Finding, outline

_NARROWEST, _WIDEST = 40, 100
_NODES_SHOWN = 8
_LONGEST_LABEL = 30


def paragraphs(
    findings: Sequence[Finding], names: Mapping[str, str], further: Sequence[Finding] = ()
) -> list[str]:
    """Return the lines to print, under their headings."""
    width = min(max(shutil.get_terminal_size((_WIDEST, 0)).columns, _NARROWEST), _WIDEST)
    lines = []
    for heading, some in outline.under_headings(findings).items():
        lines += ["", heading]
        for finding in some:
            if heading == outline.ROUTINE:
                for reason, text in outline.reasons(finding).items():
                    lines += _wrapped(f"{reason}: {text}.", "  - ", width)
                lines.append("  They are listed in routine.csv.")
            else:
                lines += _wrapped(_sentences(finding), "  - ", width)
                if other := outline.stronger_pattern(finding, further):
                    lines += _wrapped(f"As {other.kind}: {other.text}", "    ", width)
                lines += _wrapped(_nodes(finding, names), "    ", width)
        if heading == outline.ODD and further:
            lines += _wrapped(f"{outline.further_in_words(further)} See findings.csv.", "  ", width)
    return lines


def _sentences(finding: Finding) -> str:
    surprise = "" if finding.surprise is None else f" (surprise {finding.surprise:z,.0f})"
    also = f" Also seen as {in_a_list(finding.also)}." if finding.also else ""
    return f"{finding.kind}{surprise}: {finding.text}{also}"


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
        subsequent_indent=" " * len(opening),
        break_on_hyphens=False,
    )

"""Formats findings as wrapped paragraphs, for people."""

import shutil
import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from graphminer.core.words import in_a_list, shortened, visible
from graphminer.report.findings import Finding, outline
from graphminer.report.history.cases import Case

_NARROWEST, _WIDEST = 40, 100
_NODES_SHOWN = 8
_LONGEST_LABEL = 30


def paragraphs(
    findings: Sequence[Finding],
    names: Mapping[str, str],
    further: Sequence[Finding] = (),
    news_of: Callable[[Finding], Case | None] = lambda _: None,
) -> list[str]:
    """Return the lines to print, under their headings."""
    width, lines = _width(), []
    groups = outline.under_headings(findings)
    if further:  # all that is odd may have been dismissed
        groups = {outline.ODD: [], **groups}
    for heading, some in groups.items():
        lines += ["", heading]
        for finding in some:
            if heading == outline.ROUTINE:
                for reason, text in outline.reasons(finding).items():
                    lines += _wrapped(f"{reason}: {text}.", "  - ", width)
                lines.append("  They are listed in routine.csv.")
            else:
                news = news_of(finding)
                lines += _wrapped(_sentences(finding, news), "  - ", width)
                if other := outline.stronger_pattern(finding, further):
                    lines += _wrapped(f"As {other.kind}: {other.text}", "    ", width)
                if news and news.remark:
                    lines += _wrapped(news.remark, "    ", width)
                lines += _wrapped(_nodes(finding.nodes, names), "    ", width)
        if heading == outline.ODD and further:
            lines += _wrapped(f"{outline.further_in_words(further)} See findings.csv.", "  ", width)
    return lines


def case_paragraphs(heading: str, cases: Sequence[Case], names: Mapping[str, str]) -> list[str]:
    width, lines = _width(), ["", heading]
    for case in cases:
        lines += _wrapped(f"{_title(case)}: {case.text} [{case.id}]", "  - ", width)
        lines += _wrapped(case.remark or "", "    ", width)
        lines += _wrapped(_nodes(case.nodes, names), "    ", width)
    return lines if cases else []


def _width() -> int:
    return min(max(shutil.get_terminal_size((_WIDEST, 0)).columns, _NARROWEST), _WIDEST)


def _title(finding: Finding | Case) -> str:
    surprise = "" if finding.surprise is None else f" (surprise {finding.surprise:z,.0f})"
    return finding.kind + surprise


def _sentences(finding: Finding, news: Case | None) -> str:
    also = f" Also seen as {in_a_list(finding.also)}." if finding.also else ""
    status = "dismissed" if finding.dismissed else news.status if news else None
    id = f" [{', '.join(filter(None, [finding.id, status]))}]" if finding.id else ""
    return f"{_title(finding)}: {finding.text}{also}{id}"


def _nodes(nodes: Sequence[object], names: Mapping[str, str]) -> str:
    short = partial(shortened, longest=_LONGEST_LABEL)
    shown = [
        f"{short(label)} ({short(names[label])})" if label in names else short(label)
        for label in map(str, nodes[:_NODES_SHOWN])
    ]
    more = ["..."] if len(nodes) > _NODES_SHOWN else []
    return f"Nodes: {', '.join(shown + more)}" if shown else ""


def _wrapped(text: str, opening: str, width: int) -> list[str]:
    return textwrap.wrap(
        visible(text),
        width,
        initial_indent=opening,
        subsequent_indent=" " * len(opening),
        break_on_hyphens=False,
    )

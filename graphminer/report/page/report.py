"""report.html, from a summary, so that it covers a folder's earlier runs too."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from graphminer.core.words import ID_COLUMNS, NODE_COLUMNS, TIME_COLUMNS, event_texts
from graphminer.report.evidence import Dossier
from graphminer.report.findings import outline
from graphminer.report.page.cards import Cards
from graphminer.report.page.images import Embedded, embedded
from graphminer.report.page.rendering import cut, figure, render
from graphminer.report.page.vitals import vitals
from graphminer.report.plots import Plot
from graphminer.report.presentation import Presentation, Presentations
from graphminer.report.summary import Section, Summary, TopRows

# With this limit and those of the cards, the page stays under 10 MB. Base64 adds a third.
_PLOT_BYTES = 2_400_000
# Whole numbers in these columns name nodes, so they get no separators.
_LABELS = {*ID_COLUMNS, *TIME_COLUMNS, "class", "event", "first_event", "previous"}


class NodeCell(NamedTuple):
    label: object

    def __str__(self) -> str:
        return cut(self.label)


class Top(NamedTuple):
    caption: str
    columns: Sequence[str]
    numeric: list[bool]  # of each column
    rows: list[list[object]]


class Exhibits(NamedTuple):
    plots: list[tuple[Plot[Any], Embedded]]
    lacks_plots: bool
    top: Top | None


def report_page(summary: Summary, presentations: Presentations, dossier: Dossier) -> bytes:
    page, queue = Cards(summary, dossier), summary.queue
    listed = {each.rank for each in summary.findings}
    others = [each for each in queue if not summary.news_of(each)]
    groups = {
        "news": filter(summary.news_of, queue),
        "odd": (each for each in others if each.rank in listed),
        "dismissed": (each for each in others if each.dismissed),
        "normal": outline.under_headings(summary.findings).get(outline.NORMAL, ()),
        "weaker": (each for each in others if not (each.dismissed or each.rank in listed)),
    }
    cards = {name: page.findings(findings) for name, findings in groups.items()}
    distinct = sum(not each.merged_into for each in summary.all_findings if each.odd)
    routine = outline.under_headings(summary.findings).get(outline.ROUTINE, ())
    sections = summary.sections
    allowance = _PLOT_BYTES // max(sum(len(each.images) for each in sections.values()), 1)
    return render(
        "report.html",
        page=page,
        summary=summary,
        graph=summary.graph,
        reading=summary.reading,
        **cards,
        routine=list(map(outline.reasons, routine)),
        left_out=distinct - sum(each.odd for each in page.shown),
        further=outline.further_in_words(
            [each for each in summary.further_findings if not summary.news_of(each)]
        ),
        has_flags=any("flags.csv" in each.csv_files for each in sections.values()),
        vitals=vitals(summary, presentations),
        exhibits={
            name: _exhibits(each, presentations.get(name), allowance)
            for name, each in sections.items()
        },
    )


def _exhibits(section: Section, presentation: Presentation | None, allowance: int) -> Exhibits:
    # A newer gm may have written analyses here that this one does not know.
    expected = presentation.plots(section.details) if presentation else []
    plots = []
    for plot in expected:
        with suppress(KeyError, OSError):  # an earlier run's plot is missing or damaged
            plots.append((plot, embedded(section.images[plot.file_name], allowance)))
    top = section.displayed or section.top
    rows = top_rows(top) if top and top.rows else None
    return Exhibits(plots, len(plots) < len(expected), rows)


def top_rows(highlight: TopRows) -> Top:
    names = highlight.columns
    columns = dict(zip(names, zip(*highlight.rows, strict=True), strict=True))
    written = event_texts(columns, highlight.time_unit)
    are_numeric, cells = [], list[Sequence[object]]()
    for name, values in columns.items():
        numeric = name not in _LABELS and not any(isinstance(value, str) for value in values)
        are_numeric.append(numeric)
        show: Callable[[Any], object] = (
            figure if numeric else partial(cut, longest=400) if name == "reasons" else cut
        )
        if name in NODE_COLUMNS:
            show = NodeCell
        cells.append(
            written.get(name) or ["" if value is None else show(value) for value in values]
        )

    caption = f"The first rows of {highlight.table}"
    if ranking := highlight.ranking:
        key = ranking[1] if ranking[0] == "known" else ranking[0]
        caption = f"{'Highest' if key.startswith('-') else 'Lowest'} by {key.lstrip('-')}"
        caption += ", of the unknown" if ranking[0] == "known" else ""
    if highlight.grouped_by:
        caption += f", for each {highlight.grouped_by}"
    return Top(caption, names, are_numeric, [list(row) for row in zip(*cells, strict=True)])

"""report.html, from a summary alone, so that it covers a folder's earlier runs too."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from graphminer.core.words import ID_COLUMNS, NODE_COLUMNS, TIME_COLUMNS, event_texts, named
from graphminer.report.findings import outline
from graphminer.report.page.images import Embedded, embedded
from graphminer.report.page.rendering import cut, figure, render
from graphminer.report.page.sketches import Sketch, sketch
from graphminer.report.page.timelines import Timeline, timeline
from graphminer.report.page.vitals import vitals
from graphminer.report.plots import Plot
from graphminer.report.presentation import Presentation, Presentations
from graphminer.report.summary import Section, Summary, TopRows

# With these limits the page stays under 5 MB. Base64 adds a third to the plots.
_PLOT_BYTES = 2_400_000
_MOST_FINDINGS = 100  # of the new, of the other odd ones, and of the normal
_MOST_SKETCHES = 24
# Whole numbers in these columns name nodes, so they get no separators.
_LABELS = {*ID_COLUMNS, *TIME_COLUMNS, "class", "event", "first_event", "previous"}


class Top(NamedTuple):
    caption: str
    columns: Sequence[str]
    numeric: list[bool]  # of each column
    rows: list[list[str]]


class Exhibits(NamedTuple):
    plots: list[tuple[Plot[Any], Embedded]]
    lacks_plots: bool
    top: Top | None


def report_page(summary: Summary, presentations: Presentations) -> bytes:
    news = [each for each in summary.all_findings if summary.news_of(each)]
    odd = [each for each in summary.findings if each.odd and not summary.news_of(each)]
    normal = [each for each in summary.findings if not each.odd]
    shown = [each for some in (news, odd, normal) for each in some[:_MOST_FINDINGS]]
    drawings = [(at, each.drawing) for at, each in enumerate(shown) if each.drawing]
    pictures = {at: _picture(drawing) for at, drawing in drawings[:_MOST_SKETCHES]}
    findings = [(each, pictures.get(at)) for at, each in enumerate(shown)]
    sections = summary.sections
    allowance = _PLOT_BYTES // max(sum(len(each.images) for each in sections.values()), 1)
    return render(
        "report.html",
        summary=summary,
        graph=summary.graph,
        reading=summary.reading,
        named=partial(named, names=summary.names),
        news=[pair for pair in findings if summary.news_of(pair[0])],
        odd=[pair for pair in findings if pair[0].odd and not summary.news_of(pair[0])],
        normal=[pair for pair in findings if outline.heading(pair[0]) == outline.NORMAL],
        routine=[
            outline.reasons(each) for each in shown if outline.heading(each) == outline.ROUTINE
        ],
        left_out=len(news) + len(odd) + len(normal) - len(shown),
        further=outline.further_in_words(
            [each for each in summary.further_findings if not summary.news_of(each)]
        ),
        stronger=partial(outline.stronger_pattern, further=summary.further_findings),
        has_flags=any("flags.csv" in each.csv_files for each in sections.values()),
        vitals=vitals(summary, presentations),
        exhibits={
            name: _exhibits(each, presentations.get(name), summary.names, allowance)
            for name, each in sections.items()
        },
    )


def _picture(drawing: Mapping[str, Any]) -> Sketch | Timeline:
    return timeline(drawing["timeline"]) if "timeline" in drawing else sketch(drawing)


def _exhibits(
    section: Section, presentation: Presentation | None, names: Mapping[str, str], allowance: int
) -> Exhibits:
    # A newer gm may have written analyses here that this one does not know.
    expected = presentation.plots(section.details) if presentation else []
    plots = []
    for plot in expected:
        with suppress(KeyError, OSError):  # an earlier run's plot is missing or damaged
            plots.append((plot, embedded(section.images[plot.file_name], allowance)))
    top = section.displayed or section.top
    rows = top_rows(top, names) if top and top.rows else None
    return Exhibits(plots, len(plots) < len(expected), rows)


def top_rows(highlight: TopRows, node_names: Mapping[str, str]) -> Top:
    names = highlight.columns
    columns = dict(zip(names, zip(*highlight.rows, strict=True), strict=True))
    written = event_texts(columns, highlight.time_unit)
    are_numeric, cells = [], []
    for name, values in columns.items():
        numeric = name not in _LABELS and not any(isinstance(value, str) for value in values)
        are_numeric.append(numeric)
        show = figure if numeric else partial(cut, longest=400) if name == "reasons" else cut
        if name in NODE_COLUMNS:
            values = tuple(None if node is None else named(node, node_names) for node in values)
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

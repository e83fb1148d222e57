"""The model that every page shows, and that summary.json stores."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from graphminer.core.messages import as_key, spelled
from graphminer.core.words import NODE_COLUMNS, label_text
from graphminer.report.findings import Finding
from graphminer.report.findings.shortlist import shortlist
from graphminer.report.history.cases import ADDED, Case
from graphminer.report.history.tables import read_history, with_ids
from graphminer.store.catalog import Reading
from graphminer.store.graph import LoadedGraph
from graphminer.store.results import FinishedRun

Points = list[tuple[float, float]]
_ROWS_OF_EACH_KIND = 5
MOST_IN_QUEUE = 500  # more than anyone works through in a day


@dataclass(frozen=True)
class TopRows:
    table: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]
    ranking: Sequence[str] = ()
    grouped_by: str | None = None
    time_unit: str | None = None

    @classmethod
    def of(cls, finished: FinishedRun, name: str) -> TopRows:
        table = finished.tables[name]
        count = _ROWS_OF_EACH_KIND if table.grouped_by else finished.record.rows_shown
        rows = [list(map(_plain, row)) for row in table.top_of_each(count)]
        return cls(
            name, table.names, rows, list(table.ranking), table.grouped_by, finished.time_unit
        )


@dataclass(frozen=True)
class Section:
    """One analysis. Only an output folder's sections have the fields after `headline`."""

    settings: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, Any] = field(default_factory=dict)
    headline: str = ""
    top: TopRows | None = None
    displayed: TopRows | None = None  # what people see in place of `top`
    chart: Points = field(default_factory=list)  # the distribution that a batch compares
    csv_files: list[str] = field(default_factory=list)
    images: dict[str, bytes] = field(default_factory=dict)  # the plots, by file name

    @property
    def details(self) -> dict[str, Any]:
        return self.settings | self.figures

    @property
    def caveat(self) -> str:
        """This says why the figures are not exact, if they are not."""
        if self.figures.get("converged") is False:
            return "not converged"
        return "estimated" if self.figures.get("exact") is False else ""


@dataclass(frozen=True)
class Summary:
    graph: dict[str, Any]  # as in `Graph.summary`
    reading: Reading
    sections: dict[str, Section]  # by analysis, as are the next two
    analysis_warnings: dict[str, list[str]]
    skipped: dict[str, str]
    findings: list[Finding]
    further_findings: list[Finding]
    names: dict[str, str] = field(default_factory=dict)  # of the nodes that it mentions
    # These two are not in summary.json, which is the same whenever the graph is.
    age: str = ""
    cases: dict[str, Case] = field(default_factory=dict)  # by id

    @property
    def warnings(self) -> list[str]:
        texts = (text for each in self.analysis_warnings.values() for text in each)
        return list(dict.fromkeys([*self.reading.warnings, *texts]))

    def after(self, earlier: Summary, order: Sequence[str]) -> Summary:
        """Add what an earlier summary says of the analyses, in `order`, that did not run again."""
        if earlier.sections.keys() <= self.sections.keys():
            return self
        sections = earlier.sections | self.sections
        warnings = {k: v for k, v in earlier.analysis_warnings.items() if k not in self.sections}
        for name, texts in self.analysis_warnings.items():
            warnings[name] = [*warnings.get(name, ()), *texts]
        skipped = {k: v for k, v in (earlier.skipped | self.skipped).items() if k not in sections}
        standing = [each for each in earlier.all_findings if each.analysis not in self.sections]
        places = {analysis: place for place, analysis in enumerate(order)}
        both = [*standing, *self.all_findings]
        both.sort(key=lambda each: places.get(each.analysis, len(places)))
        joined = replace(self, sections=sections, analysis_warnings=warnings, skipped=skipped)
        return joined.with_findings(both)

    def with_findings(self, findings: Iterable[Finding]) -> Summary:
        hidden = {id for id, case in self.cases.items() if case.dismissed_at}
        listed, further = shortlist(replace(each, dismissed=each.id in hidden) for each in findings)
        return replace(self, findings=listed, further_findings=further)

    def news_of(self, finding: Finding) -> Case | None:
        """Return a finding's case if the last run added it, unless that run added them all."""
        case = self.cases.get(finding.id or "")
        if not case or case.status not in ADDED or finding.merged_into or self._is_first_run:
            return None
        return case

    @cached_property
    def _is_first_run(self) -> bool:
        cases = self.cases.values()
        start = min((each.first_seen for each in cases if each.status == "new"), default=None)
        return start is not None and all(
            each.status == "new" or (each.status == "dismissed" and each.first_seen >= start)
            for each in cases
        )

    def with_names(self, graph: LoadedGraph) -> Summary:
        return replace(self, names=graph.names(self.mentioned_nodes()))

    @property
    def all_findings(self) -> list[Finding]:
        return [*self.findings, *self.further_findings]

    @cached_property
    def queue(self) -> list[Finding]:
        """These are the distinct odd findings that a page may have, with the most urgent first."""
        listed = {each.rank for each in self.findings}
        distinct = (each for each in self.all_findings if each.odd and not each.merged_into)

        def urgency(finding: Finding) -> tuple[bool, ...]:
            return not self.news_of(finding), finding.rank not in listed, not finding.dismissed

        return sorted(distinct, key=urgency)[:MOST_IN_QUEUE]

    def mentioned_nodes(self) -> Iterator[Any]:
        for finding in (*self.findings, *filter(self.news_of, self.further_findings)):
            yield from finding.nodes
            yield from (finding.drawing or {}).get("nodes", ())
        for top in filter(None, (each.displayed or each.top for each in self.sections.values())):
            for index, column in enumerate(top.columns):
                if column in NODE_COLUMNS:
                    yield from (row[index] for row in top.rows)


def summarise(
    graph: LoadedGraph,
    finished: Sequence[FinishedRun],
    findings: Sequence[Finding],
    skip_reasons: Mapping[str, str],
    failures: Mapping[str, str],
) -> Summary:
    sections, warnings = {}, {name: [spelled(text, as_key)] for name, text in failures.items()}
    for each in finished:
        record, headline = each.record, spelled(each.record.headline, as_key)
        sections[each.analysis] = Section(*deepcopy((record.settings, record.summary)), headline)
        warnings[each.analysis] = [spelled(text, as_key) for text in record.warnings]
    skipped = {name: spelled(reason, as_key) for name, reason in skip_reasons.items()}
    cases = read_history(graph).cases(graph.entry.results)
    summary = Summary(graph.summary, graph.entry.reading, sections, warnings, skipped, [], [])
    summary = replace(summary, age=graph.age.in_words, cases=cases)
    return summary.with_findings(with_ids(graph, findings))


def _plain(value: Any) -> Any:
    """Labels from a user's table may be of a type that JSON lacks."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else label_text(value)

"""The parts that the report and a case's page share: findings, evidence and nodes, as HTML."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from markupsafe import Markup

from graphminer.core.words import event_texts, label_text, named, period_text
from graphminer.report.evidence import PERIODS, Dossier, Evidence, Line
from graphminer.report.findings import Finding, outline
from graphminer.report.history.cases import ADDED
from graphminer.report.page import commands, diagrams
from graphminer.report.page.listings import listing
from graphminer.report.page.rendering import macro
from graphminer.report.page.sketches import Sketch, sketch
from graphminer.report.page.timelines import Timeline, timeline
from graphminer.report.summary import Summary

# With these limits, and those of the plots, a page stays under 10 MB.
FINDING_BYTES, EVIDENCE_BYTES, PROFILE_BYTES, INDEX_BYTES = 1_200_000, 2_500_000, 1_300_000, 500_000
_ROWS_BYTES = 160_000  # of one finding in a list
_MOST_SKETCHES = 24


class Cards:
    """Templates get this as `page`, and call it for a node's name and for the way to its card."""

    def __init__(self, summary: Summary, dossier: Dossier) -> None:
        self.summary, self.dossier, self.graph = summary, dossier, summary.graph
        self.unit = summary.graph.get("time_unit")
        self.can_add = (
            not dossier.mixes_currencies if dossier.has_events else self.graph["weighted"]
        )
        self._names = summary.names | dossier.names
        self._evidence_bytes, self._finding_bytes = EVIDENCE_BYTES, FINDING_BYTES
        self._sketches = _MOST_SKETCHES
        self.shown: list[Finding] = []
        self._of_node: dict[str, list[Finding]] = {}
        for finding in summary.queue:
            for node in dossier.members.get(finding.rank or 0, ()):
                self._of_node.setdefault(node, []).append(finding)
        self._anchors = {node: f"node-{at}" for at, node in enumerate(dossier.profiles)}
        # A card links to others, so which of them fit is settled first.
        self.ranks = {each.rank for each in summary.queue}
        fitting = len(list(_within(self._profile_cards(), PROFILE_BYTES)))
        self._anchors = dict(list(self._anchors.items())[:fitting])

    def name(self, node: object) -> str:
        return named(label_text(node), self._names)

    def anchor(self, node: object) -> str | None:
        return self._anchors.get(label_text(node))

    def findings(self, findings: Iterable[Finding], *, rows_bytes: int = 0) -> list[Markup]:
        """Make the cards that still fit. With `rows_bytes` for its rows, each starts open."""
        cards = []
        for finding in findings:
            if self._finding_bytes < 0:
                break
            rank, news = finding.rank or 0, self.summary.news_of(finding)
            evidence = self.dossier.evidence.get(rank) if self._evidence_bytes > 0 else None
            inside = evidence and self.evidence(
                evidence, rows_bytes or _ROWS_BYTES, name=finding.id
            )
            case = self.summary.cases.get(finding.id or "")
            status = "new" if case and case.status in ADDED else "open"
            card = macro("queue.html", "finding")(
                self,
                finding,
                picture=self._picture(finding),
                stronger=outline.stronger_pattern(finding, self.summary.further_findings),
                news=news,
                case=case,
                status="dismissed" if finding.dismissed else status,
                evidence=self.dossier.evidence.get(rank),
                inside=inside,
                commands=commands.of_finding(self.graph["name"], finding, self.dossier, self.unit),
                is_open=bool(rows_bytes),
            )
            self._evidence_bytes -= (size := len((inside or "").encode()))
            self._finding_bytes -= len(card.encode()) - size
            self.shown.append(finding)
            cards.append(card)
        return cards

    def evidence(
        self, evidence: Evidence, rows_bytes: int, name: str | None, drawn: Sequence[Line] = ()
    ) -> Markup:
        """`name` is for the CSV file, and `drawn` has the events to draw, if not the largest."""
        is_log = self.dossier.has_events
        rows = listing(evidence, self._names, self.unit, rows_bytes, are_events=is_log)
        strips = self._diagrams(evidence, drawn)
        bars = None
        if evidence.timeline:
            counts = [evidence.timeline.get(period, 0) for period in range(PERIODS)]
            period = {"start": evidence.first_time, "end": evidence.last_time}
            bars = timeline({"observed": counts, "expected": [], "marked": [], **period}, self.unit)
        return macro("queue.html", "evidence")(self, evidence, strips, bars, rows, name)

    def extent(self, evidence: Evidence) -> str:
        """Say what the rows add up to, and when they were."""
        words, is_log = [], self.dossier.has_events
        if self.can_add and evidence.total is not None:
            (total,) = self.written("total", [evidence.total])
            words.append(f"{'' if is_log else 'weighing '}{total} in all")
        if is_log and evidence.first_time is not None:
            words.append(period_text(evidence.first_time, evidence.last_time or 0, self.unit))
        return "".join(f", {each}" for each in words)

    def written(self, column: str, values: Sequence[Any]) -> list[str]:
        return event_texts({column: values}, self.unit)[column]

    def profile(self, node: str, ranks: Mapping[str, str] | None = None) -> Markup:
        graph, findings = self.graph["name"], self._of_node.get(node, [])
        to_copy = [f"gm explain {graph} {commands.option('node', node)} --out case.html"]
        to_copy += (
            [commands.trace_from(graph, node, self.dossier)] if self.dossier.has_events else []
        )
        profile, shown = self.dossier.profiles[node], [x for x in findings if x.rank in self.ranks]
        return macro("queue.html", "profile")(self, node, profile, shown, to_copy, ranks or {})

    def ending(self) -> Markup:
        """Make the nodes' cards, the index for a search, and the scripts. Call it last."""
        self.ranks = {each.rank for each in self.shown}
        index = Markup(f"{{{','.join(self._index)}}}")
        return macro("queue.html", "ending")(self._profile_cards(), index)

    @property
    def has_unsearched_nodes(self) -> bool:
        members, sizes = self.dossier.members, self.dossier.sizes
        is_cut = any(len(members[rank]) < size for rank, size in sizes.items())
        return is_cut or len(self._index) < len(self.shown)

    @cached_property
    def _index(self) -> list[str]:
        """These are the entries of a JSON object: each finding's nodes, with their names."""

        def entry(finding: Finding) -> str:
            nodes = self.dossier.members.get(finding.rank or 0) or map(str, finding.nodes)
            pairs = [[node, self._names.get(node, "")] for node in nodes]
            # No text in a script element may look like a tag.
            return f'"{finding.rank}":{json.dumps(pairs)}'.replace("<", "\\u003c")

        return list(_within(map(entry, self.shown), INDEX_BYTES))

    @property
    def profile_count(self) -> int:
        return len(self._anchors)

    def _profile_cards(self) -> Iterator[Markup]:
        for node, anchor in self._anchors.items():
            card = macro("queue.html", "node_card")
            yield card(anchor, node, self._names.get(node, ""), self.profile(node))

    def _diagrams(self, evidence: Evidence, drawn: Sequence[Line]) -> list[diagrams.Diagram]:
        lines, directed = evidence.lines, self.graph["directed"]
        if not self.dossier.has_events or evidence.scope == "among":
            if not self.can_add:
                lines = [line._replace(amount=None) for line in lines]
            return [diagrams.network(lines, directed)]
        most = diagrams.SAMPLED_STEPS if evidence.count > diagrams.MOST_STEPS else None
        currencies = {}
        if (column := self.dossier.currency_column) in evidence.other_columns:
            at = evidence.other_columns.index(column)
            currencies = {line.event: line.others[at] for line in lines}
        drawn = drawn or sorted(lines[:most], key=lambda line: line.in_time)
        return diagrams.flow(drawn, self.unit, directed, currencies)

    def _picture(self, finding: Finding) -> Sketch | Timeline | None:
        if not (finding.drawing and self._sketches):
            return None
        self._sketches -= 1
        drawing = finding.drawing
        return timeline(drawing["timeline"]) if "timeline" in drawing else sketch(drawing)


def _within(texts: Iterable[str], most_bytes: int) -> Iterator[str]:
    for text in texts:
        if (most_bytes := most_bytes - len(text.encode())) < 0:
            return
        yield text

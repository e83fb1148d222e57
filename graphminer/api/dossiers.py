"""Gathers the bounded part of a graph that a page embeds: see sql/report/evidence.sql."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from graphminer.core.queries import Query, Relation, SqlFile, Table
from graphminer.core.words import ID_COLUMNS, label_text
from graphminer.export.columns import node_columns
from graphminer.report.evidence import PERIODS, Dossier, Evidence, Line, Partner, Profile, Scope
from graphminer.report.findings import Finding
from graphminer.report.summary import Summary
from graphminer.store.catalog import ATTRIBUTES, EVENTS, FINDING_EVENTS, FINDING_NODES, read_entry
from graphminer.store.graph import LoadedGraph, StoredGraph

SQL = SqlFile("report/evidence")
EXPORT_SQL = SqlFile("export/subgraph")
_MOST_MEMBERS = 1000  # of one finding, that a search can find


class Bounds(NamedTuple):
    """What is fetched. A page may show less, to stay within its size."""

    findings: int  # that get their rows
    rows: int  # of each
    profiles: int
    partners: int  # of each, in each direction


REPORT = Bounds(findings=150, rows=250, profiles=600, partners=5)
CASE = Bounds(findings=20, rows=5000, profiles=100, partners=10)


def dossier_of_report(graph: LoadedGraph, summary: Summary, tables: Mapping[str, Table]) -> Dossier:
    """`tables` are those of the summary's findings."""
    gatherer = Gatherer(graph, REPORT)
    gatherer.add_findings(summary, summary.queue, tables)
    is_small = graph.entry.facts.nodes <= REPORT.profiles
    everyone = SQL.first_nodes(nodes=graph.tables.nodes, most=REPORT.profiles)
    others = [node for (node,) in graph.tables.rows(everyone)] if is_small else []
    return gatherer.finished(summary.mentioned_nodes(), others)


class Gatherer:
    """Fills a dossier. Needs the graph's lock."""

    def __init__(self, graph: LoadedGraph, bounds: Bounds) -> None:
        self._graph, self._tables, self._bounds = graph, graph.tables, bounds
        self._present, facts = graph.table_names(), graph.entry.events
        is_log = bool(facts) and EVENTS in self._present
        self.dossier = Dossier(is_stored=isinstance(graph, StoredGraph))
        if (name := graph.entry.recipe.get("graph")) and (parent := read_entry(graph.engine, name)):
            self.dossier.parent_source = parent.origin.place
        if facts and is_log:
            self.dossier.has_events, self.dossier.mixes_currencies = True, facts.mixes_currencies
            self.dossier.currency_column = facts.currency_column
        self._lines: Relation = (
            graph.table(EVENTS) if is_log else SQL.edge_lines(edges=graph.tables.edges)
        )
        # Edges have ids for their ends, which these nodes turn into labels.
        self._nodes = None if is_log else graph.tables.nodes
        columns = graph.tables.columns(self._lines)[len(Line._fields) - 1 :] if is_log else []
        self._kept = [column.name for column in columns]

    def add_findings(
        self, summary: Summary, findings: Sequence[Finding], tables: Mapping[str, Table]
    ) -> None:
        """Add the members of these findings, and the rows behind the first of them."""
        if not findings:
            return
        dossier, ranks = self.dossier, {each.rank for each in findings}
        pairs = ((each.rank, each.merged_into or each.rank) for each in summary.all_findings)
        items = self._tables.table_of(
            {"finding": "integer", "item": "integer"}, (pair for pair in pairs if pair[1] in ranks)
        )
        given = {"items": items, "nodes": self._tables.nodes, "by_id": not dossier.has_events}
        members = self._tables.table(SQL.members(finding_nodes=tables[FINDING_NODES], **given))
        first = SQL.first_members(members=members, most=_MOST_MEMBERS)
        for item, node, size in self._tables.rows(first):
            dossier.sizes[item] = size
            dossier.members.setdefault(item, []).append(label_text(node))

        findings = findings[: self._bounds.findings]
        dossier.searched = {each.rank or 0 for each in findings}
        if FINDING_EVENTS in tables:
            own = {"finding_events": tables[FINDING_EVENTS], "items": items}
            self._add(SQL.of_patterns(chosen=[each.rank for each in findings], **own), "own")
        rest = [each for each in findings if each.rank not in dossier.evidence]
        if groups := [each.rank for each in rest if _is_of_a_group(each)]:
            self._add(SQL.among_members(lines=self._lines, members=members, chosen=groups), "among")
        if singles := [each.rank for each in rest if not _is_of_a_group(each)]:
            subjects = self._tables.table(SQL.subjects(members=members, chosen=singles))
            self._add(SQL.of_subjects(lines=self._lines, subjects=subjects), "at")

    def add_node(self, node: object) -> None:
        """Add a node's own rows, as the item 0."""
        subject = SQL.one_subject(known=self._known([label_text(node)]))
        self._add(SQL.of_subjects(lines=self._lines, subjects=subject), "at")

    def ranks_naming(self, node: object, tables: Mapping[str, Table]) -> set[int]:
        """Find the findings that have a node among their members, however many those are."""
        given = {"finding_nodes": tables[FINDING_NODES], "known": self._known([label_text(node)])}
        return {rank for (rank,) in self._tables.rows(SQL.naming(**given))}

    def add_events(self, events: Table, own_columns: Sequence[str]) -> None:
        """Add some events that have further columns, as the item 0."""
        self._add(SQL.one_item(rows=events), "own", own_columns)

    def finished(self, first: Iterable[Any], last: Iterable[Any] = ()) -> Dossier:
        """Add the profiles of the `first` nodes, of those in the evidence, and of the `last`."""
        dossier = self.dossier
        ends = (end for each in dossier.evidence.values() for x in each.lines for end in x[1:3])
        leading = (node for members in dossier.members.values() for node in members[:1])
        nodes = chain(first, leading, ends, chain.from_iterable(dossier.members.values()), last)
        if labels := list(dict.fromkeys(label_text(node) for node in nodes if node is not None)):
            known = self._known(labels)
            self._add_profiles(SQL.first_known(known=known, most=self._bounds.profiles), labels)
            self._add_names(known)
        return dossier

    def _add(self, query: Query, scope: Scope, own_columns: Sequence[str] = ()) -> None:
        tables, found = self._tables, self.dossier.evidence
        if not (rows := tables.table(query)).rows:
            return
        extents = tables.table(SQL.extents(rows=rows))
        for item, count, total, first, last in tables.rows(extents):
            found[item] = Evidence(scope, count, total, first, last, [*own_columns, *self._kept])
        columns = {"own": own_columns, "kept": self._kept, "events": self._lines}
        largest = SQL.largest(rows=rows, nodes=self._nodes, most=self._bounds.rows, **columns)
        for item, event, source, target, amount, time, *others in tables.rows(largest):
            found[item].lines.append(Line(event, source, target, amount, time, others))
        if self.dossier.has_events:
            counts = SQL.timelines(rows=rows, extents=extents, periods=PERIODS)
            for item, period, count in tables.rows(counts):
                found[item].timeline[period] = count

    def _known(self, labels: Sequence[str]) -> Table:
        tables = self._tables
        given = tables.table_of({"place": "integer", "label": "text"}, enumerate(labels))
        known = {"nodes": tables.nodes, "label": tables.label, "by_id": not self.dossier.has_events}
        return tables.table(SQL.known_nodes(given=given, **known))

    def _add_profiles(self, chosen: Query, labels: Sequence[str]) -> None:
        graph, known, found = self._graph, self._tables.table(chosen), {}
        results = node_columns(graph)
        wide = EXPORT_SQL.nodes(nodes=known, members=None, tables=results)
        for node, *row in self._tables.rows(wide):
            found[label_text(node)] = profile = Profile({}, {}, {})
            values = iter(row)
            for table in results:
                for (title, column), value in zip(table.columns.items(), values, strict=False):
                    part = profile.groups if column.name in ID_COLUMNS else profile.scores
                    if value is not None:
                        (profile.attributes if table.name == ATTRIBUTES else part)[title] = value
        directed, events = graph.entry.facts.directed, graph.entry.events
        ways = {"source": "out", "target": "in"} if directed else {"source": "with"}
        if not (directed or (self.dossier.has_events and events and events.mirrored)):
            ways["target"] = "with"
        given = {"ways": ways, "directed": directed, "most": self._bounds.partners}
        links = SQL.main_links(lines=self._lines, known=known, nodes=self._nodes, **given)
        for place, way, *partner, count in self._tables.rows(links):
            if profile_of_node := found.get(labels[place]):
                profile_of_node.partners.setdefault(way, []).append(Partner(*partner))
                profile_of_node.partner_counts[way] = count
        self.dossier.profiles = {label: found[label] for label in labels if label in found}

    def _add_names(self, known: Table) -> None:
        graph, names = self._graph, self.dossier.names
        if column := graph.entry.name_column:
            named = SQL.names(attributes=graph.table(ATTRIBUTES), column=column, known=known)
            pairs = ((label_text(node), name) for node, name in self._tables.rows(named))
            names |= {label: name for label, name in pairs if name and name != label}
            names |= graph.names(node for node in self._partners() if node not in names)

    def _partners(self) -> Iterator[str]:
        for profile in self.dossier.profiles.values():
            for partners in profile.partners.values():
                yield from (label_text(each.node) for each in partners)


def _is_of_a_group(finding: Finding) -> bool:
    """Tell whether it is about how its nodes are linked to each other, and not about each."""
    is_pattern = bool(finding.pattern) and finding.subject != "first-node"
    return len(finding.nodes) > 1 and (is_pattern or finding.subject == "group")

"""Chooses the bounded part of a graph that a picture shows: see sql/export/drawn.sql."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from graphminer.analyses.degree import directed_degrees
from graphminer.analyses.seeded import find_nodes
from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.queries import Query, Relation, SqlFile, Table
from graphminer.core.settings import unknown
from graphminer.core.words import counted, label_text, named
from graphminer.export.subgraph import Selection, Subgraph
from graphminer.iterate import subgraph
from graphminer.report.page.rendering import cut
from graphminer.report.picture.content import Content, DrawnEdge, Node
from graphminer.report.picture.texts import LONGEST_LABEL, shown
from graphminer.store.catalog import SIDES
from graphminer.store.derived import GraphTables

SQL = SqlFile("export/drawn")

MOST_NODES = 2000  # the layout's time grows with their square, and more would be specks
MOST_EDGES = 12_000  # more would be a grey wash, and slow to pan
TOP_NODES = 500  # stand for a graph that has too many, and are few enough to read
MOST_COMMUNITIES = 60  # so many have room for their labels
SIZE_RATIO = 100  # a community so much smaller than the largest is clutter beside it
TIES_PER_COMMUNITY = 3  # large communities nearly all touch, which would hide the strong ties
MOST_EDGES_TO_SPLIT = 500_000  # beyond this, even one pass of Leiden is too long to wait for
RARE_SHARE = 0.5  # if fewer nodes have a value, having one is what the colour is meant to show
_LONGEST_HUB = 18  # leaves room in a label for the count
# A file's dates are stored as text. In this form, their order as text is their order in time.
_DATE = re.compile(r"\d{4}-[01]\d-[0-3]\d([ T]\d\d:\d\d[\d:.+Z-]*)?")

COMMUNITY, DEGREE = "community", "degree"


class Drawn:
    """`select` cuts out a part, and `split` gives rows of id and community for any graph."""

    def __init__(
        self,
        select: Callable[[Selection], Subgraph],
        split: Callable[[GraphTables], Table],
        selection: Selection,
        color: str | None,
        size: str | None,
    ) -> None:
        self._select, self._split, self._selection = select, split, selection
        self._color, self._size = color or COMMUNITY, size or DEGREE
        self._may_merge = self._color == COMMUNITY and not (size or selection.sources)
        self._whole = whole = select(Selection())
        self._graph, self._tables = whole.graph, whole.graph.tables
        self._holders = {title: each for each in whole.columns for title in each.columns}
        kinds = {title: each.columns[title].kind for title, each in self._holders.items()}
        self._ids = {*whole.id_columns, COMMUNITY}
        numbers = (title for title, kind in kinds.items() if kind in ("integer", "number"))
        self._numbers = [title for title in numbers if title not in self._ids]
        self._notes: list[str] = []
        if self._color not in (known := list(dict.fromkeys([COMMUNITY, DEGREE, *kinds]))):
            raise unknown("column named", self._color, known)
        if self._size not in (known := list(dict.fromkeys([DEGREE, *self._numbers]))):
            raise unknown("column of numbers named", self._size, known)

    def content(self) -> Content:
        facts, selection = self._tables.facts, self._selection
        if not facts.nodes:
            raise InputError(f"The graph {self._graph.name} has no nodes to draw.")
        if selection.top and min(selection.top, facts.nodes) > MOST_NODES:
            self._notes.append(f"A picture holds at most {MOST_NODES:,} nodes.")
            selection = replace(selection, top=MOST_NODES)
        part = self._select(selection)
        count = part.members.rows if part.members else facts.nodes
        if count > MOST_NODES:
            self._notes.append(f"{count:,} nodes are too many to draw.")
            if self._may_merge:
                if COMMUNITY not in self._holders and facts.edges > MOST_EDGES_TO_SPLIT:
                    self._notes.append("To draw its communities, run that analysis first.")
                elif communities := self._communities():
                    return communities
            part = self._select(selection := replace(selection, top=TOP_NODES))
        return self._nodes(part, selection)

    def _nodes(self, part: Subgraph, selection: Selection) -> Content:
        tables = self._tables
        members = part.members or tables.nodes
        own_degrees = SQL.degrees(degrees=directed_degrees(tables), members=members)
        degrees: dict[int, int] = dict(tables.rows(own_degrees))
        starts = self._starts(selection)
        among = tables.table(SQL.edges_among(edges=tables.edges, members=members))
        (loops,) = tables.row(SQL.loops(edges=among))
        edges = self._strongest(among, list(degrees), MOST_EDGES)
        self._notes.append(self._extent(part, selection, len(degrees), among.rows - loops))
        if len(edges) < among.rows - loops:
            which = "each node's heaviest" if tables.facts.weighted else "a sample of each node's"
            self._notes.append(f"Only {len(edges):,} edges are drawn: {which}.")
        if loops:
            self._notes.append(f"The picture leaves out {counted(loops, 'self-loop')}.")
        found: dict[int, Any] = {}
        if self._color == COMMUNITY and COMMUNITY not in self._holders:
            found = dict(tables.rows(self._found_communities(members)))

        titles = [column.name for column in tables.columns(part.nodes)]
        rows = [dict(zip(titles, row, strict=True)) for row in tables.rows(part.nodes)]
        names = self._graph.names(row["node"] for row in rows)
        nodes = []
        for (number, degree), row in zip(degrees.items(), rows, strict=True):
            row |= {COMMUNITY: found[number]} if found else {}
            if DEGREE not in self._numbers:
                row[DEGREE] = degree
            nodes.append(self._node(row, names)._replace(is_start=number in starts))
        if part.members and self._color in self._holders:
            self._note_rare_values(sum(node.color is not None for node in nodes))
        return Content(
            self._graph.name,
            nodes,
            edges,
            tables.facts.directed,
            self._color,
            self._size,
            "weight",
            color_is_quantity=self._has_ordered_colors(nodes),
            notes=self._notes,
        )

    def _node(self, row: dict[str, Any], names: dict[str, str]) -> Node:
        row |= {key: label_text(row[key]) for key in self._ids if row.get(key) is not None}
        label = row.pop("node")
        has_sides = "side" in self._holders and self._holders["side"].name == SIDES
        titles = [self._color, self._size, *row]
        name_column = self._graph.entry.name_column
        return Node(
            label,
            names.get(label, label),
            row[self._color],
            row[self._size],
            {title: row[title] for title in titles if title != name_column},
            row.get(COMMUNITY),
            is_right=has_sides and row["side"] == "right",
        )

    def _has_ordered_colors(self, nodes: list[Node]) -> bool:
        if self._color in self._ids:
            return False
        texts = (label_text(node.color) for node in nodes if node.color is not None)
        return self._color in (DEGREE, *self._numbers) or all(map(_DATE.fullmatch, texts))

    def _note_rare_values(self, drawn: int) -> None:
        """Count those left out. Ranking by a number that just the same nodes have shows them."""
        color = self._color
        beside = [color, *self._holders[color].columns]
        others = [title for title in dict.fromkeys(beside) if title in self._numbers]
        counts = SQL.with_value(rows=self._whole.nodes, column=color, others=others)
        count, *differences = self._tables.row(counts)
        if not drawn < count < RARE_SHARE * self._tables.facts.nodes:
            return
        self._notes.append(
            f"This leaves out {count - drawn:,} of the {counted(count, 'node')} with a value of "
            f"{shown(color, LONGEST_LABEL)}."
        )
        if 0 in differences and count <= MOST_NODES and not self._selection.sources:
            ranking = ref(top=max(count, TOP_NODES), by=others[differences.index(0)])
            self._graph.engine.listener.note(
                f"To draw every node with a value of {color}, use {ranking}."
            )

    def _starts(self, selection: Selection) -> set[int]:
        if not selection.sources:
            return set()
        found = find_nodes(self._tables, self._graph.name, selection.sources)
        return {number for (number,) in self._tables.rows(SQL.ids(members=found))}

    def _extent(self, part: Subgraph, selection: Selection, nodes: int, edges: int) -> str:
        total, which = self._tables.facts.nodes, []
        if selection.sources:
            hops = 1 if selection.hops is None else selection.hops
            which.append(f"within {counted(hops, 'hop')} of the start")
        if selection.top == nodes < total:
            which.append(f"that rank highest by {part.ranked_by}")
        if nodes == total:
            return f"The graph has {counted(nodes, 'node')} and {counted(edges, 'edge')}."
        return (
            f"This shows {nodes:,} of {total:,} nodes, those {' '.join(which)}, with "
            f"{counted(edges, 'edge')} among them."
        )

    def _communities(self) -> Content | None:
        """Return None if the picture would be a single mark."""
        tables, earlier_notes = self._tables, list(self._notes)
        if holder := self._holders.get(COMMUNITY):
            column = holder.columns[COMMUNITY].name
            rows = SQL.memberships(nodes=tables.nodes, table=holder.table, column=column)
        else:
            rows = self._found_communities(tables.nodes)
        memberships = tables.table(rows)
        if not memberships.rows:
            raise InputError(f"No node has a community. Draw some nodes with {ref('top')}.")
        given = {
            "degrees": directed_degrees(tables),
            "nodes": tables.nodes,
            "size_ratio": SIZE_RATIO,
        }
        largest = tables.table(
            SQL.largest(memberships=memberships, limit=MOST_COMMUNITIES, **given)
        )
        groups = sorted(tables.rows(largest), key=lambda row: (-row[2], row[0]))
        if len(groups) == 1:
            self._notes = [*earlier_notes, "Its communities would make a single mark."]
            return None
        hubs = tables.table(SQL.hubs(memberships=memberships, largest=largest))
        between = tables.table(SQL.edges_between(edges=tables.edges, hubs=hubs))
        edges = self._strongest(
            between, [row[0] for row in groups], TIES_PER_COMMUNITY * len(groups)
        )

        names, nodes = self._graph.names(row[3] for row in groups), []
        for _, community, size, hub, _ in groups:
            hub_id = label_text(hub)
            key = named(hub_id, names)  # with the id, since two hubs may share a name
            details = {"nodes": size, "best-linked": key, COMMUNITY: label_text(community)}
            label = f"{cut(names.get(hub_id, hub_id), _LONGEST_HUB)} +{size - 1:,}"
            nodes.append(Node(hub_id, label, key, size, details))
        self._notes.append(
            "Each mark is a community, labelled with its best-linked node and the number of others."
        )
        if len(groups) < (count := groups[0][4]) or hubs.rows < tables.facts.nodes:
            self._notes.append(
                f"These are the {len(groups):,} largest of {count:,}, and hold {hubs.rows:,} nodes."
            )
        if len(edges) < between.rows:
            self._notes.append(
                f"Of {between.rows:,} ties between them, {len(edges):,} are drawn: "
                "each one's strongest."
            )
        titles = COMMUNITY, "nodes", "edges"
        return Content(self._graph.name, nodes, edges, False, *titles, notes=self._notes)

    def _found_communities(self, members: Table) -> Query:
        tables = self._tables
        part = subgraph(tables, members)
        among = "" if members is tables.nodes else " among these nodes"
        self._notes.append(
            f"No communities were stored, so one pass of Leiden found some{among} for this picture."
        )
        found = self._split(part)
        return SQL.carried_back(found=found, part=part.nodes, nodes=tables.nodes)

    def _strongest(self, edges: Relation, ids: list[int], limit: int) -> list[DrawnEdge]:
        places = {number: place for place, number in enumerate(ids)}
        rows = self._tables.rows(SQL.strongest(edges=edges, limit=limit))
        return [
            DrawnEdge(places[source], places[target], weight) for source, target, weight in rows
        ]

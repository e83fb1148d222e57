"""Takes the raw lines from a user's table or query, by the rules that a file's rows follow."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from graphminer.core.errors import InputError, UnclearColumns
from graphminer.core.messages import ref
from graphminer.core.queries import Query, Relation, SqlFile
from graphminer.core.words import counted, in_a_list
from graphminer.engines.base import Column, Engine
from graphminer.readers import ENDS, MIXED, Kind, Layout, Roles, baskets_in, choose_roles
from graphminer.store.catalog import Origin
from graphminer.store.load.filtering import no_row_meets
from graphminer.store.load.from_file import raw_edges
from graphminer.store.load.sources import LoadOptions, RawEdges
from graphminer.store.load.staging import stage
from graphminer.store.load.user_table import UserTable, attribute_columns

SQL = SqlFile("store/tables")


class _RowCounts(NamedTuple):
    """The columns of `faults` in sql/store/tables.sql."""

    edges: int
    roots: int
    missing: int
    infinite: int
    undirected: int
    missing_weights: int
    negative_weights: int
    unusable_lengths: int


class TableSource:
    def __init__(self, table: UserTable, options: LoadOptions) -> None:
        self.table, self.options, self.stem = table, options, table.stem

    def origin(self) -> Origin:
        return self.table.origin()

    def locator(self) -> dict[str, Any]:
        return self.table.locator()

    def lines(self, engine: Engine) -> RawEdges:
        if self.options.read.has_baskets:
            return self._baskets(engine)
        try:
            roles = choose_roles(self.table.sample, self.options.read)
        except UnclearColumns as question:
            question.add_remarks(self.table.warnings)
            raise
        layout = Layout(self.table.kind, direction_stated=roles.direction is not None)
        ends = [column for end in roles.ends.values() for column in end]
        others = [*roles.measures.values(), *roles.details.values(), *roles.kept]
        self.table.check_readable([*ends, *others])
        layout.warnings += self.table.warnings
        condition = self.options.read.where
        copied, rows = self._classified(engine, roles, condition)
        is_text = copied[0].kind == "text"
        columns = [*roles.measures, *(["undirected"] if roles.direction else [])]
        counts = _RowCounts(*engine.row(SQL.faults(rows=rows, columns=columns)))
        self._check_rows(counts, roles, layout, is_text)
        self._check_signs(counts, roles)

        layout.undirected = counts.undirected == counts.edges > 0
        if mixed := 0 < counts.undirected < counts.edges:
            layout.notes.append(MIXED)
        roles.conclude(layout, counts.roots)
        carried, kept = [column.name for column in copied], attribute_columns(len(layout.kept))
        columns = [*roles.measures, *(x for x in (*roles.details, "place") if x in carried)]
        columns += kept if roles.may_have_events else []
        filtered = bool(counts.roots + counts.missing + counts.infinite)
        edges = SQL.table_edges(rows=rows, columns=columns, filtered=filtered, mixed=mixed)
        roots: list[Relation] = [SQL.roots(rows=rows, child=_child(roles))]
        return RawEdges(
            edges,
            layout,
            columns,
            roots if counts.roots else [],
            own=dict(zip(layout.kept, kept, strict=True)),
            unfiltered=partial(self._unfiltered, engine) if condition else None,
        )

    def _baskets(self, engine: Engine) -> RawEdges:
        table, layout = self.table, Layout(self.table.kind)
        table.check_readable(table.sample.columns)
        layout.warnings += table.warnings
        batches = baskets_in(
            table.title, table.cells(engine), self.options.read, engine.listener, layout
        )
        return raw_edges(stage(engine, batches), layout)

    def _classified(
        self, engine: Engine, roles: Roles, condition: str | None
    ) -> tuple[list[Column], Query]:
        """Copy the rows, and return their columns and a query that adds each one's state."""
        copied = self.table.copy_edges(engine, roles, condition)
        columns = engine.columns(copied)
        return columns, SQL.classified_rows(
            lines=copied,
            is_text=columns[0].kind == "text",
            needed=_needed(roles),
            parent=roles.parent,
            lists=roles.lists,
            child=_child(roles),
            no_parent=roles.no_parent,
        )

    def _unfiltered(self, engine: Engine) -> RawEdges:
        """Copy all edges unchecked, since the condition may be there to leave bad rows out."""
        roles = choose_roles(self.table.sample, replace(self.options.read, events=False, keep=()))
        copied, rows = self._classified(engine, roles, None)
        layout = Layout(self.table.kind)
        roles.conclude(layout)
        columns = [*roles.measures, *(each.name for each in copied if each.name in roles.details)]
        edges = SQL.table_edges(rows=rows, columns=columns, filtered=True, mixed=False)
        return RawEdges(edges, layout, columns)

    def _check_rows(self, counts: _RowCounts, roles: Roles, layout: Layout, is_text: bool) -> None:
        title, bad = self.table.title, counts.missing + counts.infinite
        numbers = [roles.measures[role] for role in _needed(roles)]
        if bad and self.options.read.skip_bad_lines:
            layout.warnings.append(f"Skipped {counted(bad, 'row')} with a missing or bad value.")
        elif counts.missing:
            ends = (roles.ends[role] for role in ENDS if role not in (roles.parent, *roles.lists))
            needed = dict.fromkeys([*(column for end in ends for column in end), *numbers])
            test = " AND ".join(
                self.table.database.quote(each.name)
                + (" <> ''" if is_text and each.kind is Kind.TEXT else " IS NOT NULL")
                for each in needed
            )
            table = self.table.text if self.table.kind == "table" else "(...) AS edges"
            options = in_a_list(list(map(ref, ["sequence"] if roles.is_sequence else ENDS)))
            raise InputError(
                f"In {title}, {_rows(counts.missing)} NULL or no text in "
                f"{' or '.join(each.title for each in needed)}. Choose other columns with "
                f"{options}, or leave the rows out with "
                f"{ref(skip_bad_lines=True)} or with "
                f"{ref(query=f'SELECT * FROM {table} WHERE {test}')}."
            )
        elif counts.infinite:
            raise InputError(
                f"In {title}, {_rows(counts.infinite)} an infinite or NaN value in "
                f"{' or '.join(each.title for each in numbers)}. Leave them out with "
                f"{ref(skip_bad_lines=True)}, or ignore weights with {ref(unweighted=True)}."
            )
        if (condition := self.options.read.where) and not (counts.edges or bad):
            raise no_row_meets(condition)
        if not (counts.edges or counts.roots or self.options.nodes):
            usable = " usable" if bad else ""
            problem = f"There are no{usable} rows in {title}, so there is no graph to load."
            raise InputError(" ".join([problem, *self.table.warnings]))

    def _check_signs(self, counts: _RowCounts, roles: Roles) -> None:
        signed = self.options.read.min_weight is not None
        if counts.missing_weights:
            flaw = f"{_rows(counts.missing_weights)} no finite number"
            roles.leave_out("weight", flaw)
        for role, count, flaw, remedy in (
            ("weight", 0 if signed else counts.negative_weights, "a negative", ref(min_weight=0)),
            ("length", counts.unusable_lengths, "a negative or missing", ref("query")),
        ):
            if count and roles.was_asked_for(role):
                raise InputError(
                    f"In {self.table.title}, {_rows(count)} a negative {role} in "
                    f"{roles.measures[role].title}. Leave such edges out with {remedy}, or leave "
                    f"out {ref(role)}."
                )
            if count and role in roles.measures:
                roles.leave_out(role, f"{_rows(count)} {flaw} {role}")


def _needed(roles: Roles) -> list[str]:
    """List the measures that every edge must have."""
    return [
        role for role in ("weight", "length") if role in roles.measures and roles.is_needed(role)
    ]


def _child(roles: Roles) -> str:
    return "source" if roles.parent == "target" else "target"


def _rows(count: int) -> str:
    return "1 row has" if count == 1 else f"{count:,} rows have"

"""Selects the rows that meet a condition, and those in a window of time."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache

from graphminer.core.clock import is_span
from graphminer.core.errors import DatabaseError, InputError, message_of
from graphminer.core.messages import ref
from graphminer.core.queries import Code, Query, Relation, SqlFile, Table
from graphminer.core.templates import Templates
from graphminer.core.words import abridged, counted
from graphminer.engines.base import Column, Engine
from graphminer.engines.readable import ReadableDatabase, UnusableQuery
from graphminer.readers import names_used_by
from graphminer.store.load.sources import LoadOptions, RawEdges
from graphminer.store.load.survey import no_times, survey

SQL = SqlFile("store/filters")
# In a file, a condition may call a column by its role, if no column has that name.
_ROLES = ("source", "target", "weight", "length", "time", "amount", "event")
_ON_STORED_COLUMNS = (
    f"Events have only the further columns that {ref('keep')} stored, and their time is a number: "
    f"for dates, use {ref('since')} and {ref('until')}."
)
_OFFSET = re.compile(r"'[^']*:\d\d(\.\d+)? ?[+-](?!00(:?00)?')\d\d(:?\d\d)?'")
_LARGEST_TICK = 2**63 - 1


def filtered(engine: Engine, lines: RawEdges, options: LoadOptions, alias: str) -> RawEdges:
    """Apply the filter. A table's rows have met the condition already, in their own database."""
    condition, whole = options.read.where, cache(lines.unfiltered or (lambda: lines))
    chosen = lines
    if condition and not lines.unfiltered:
        chosen = _lines_meeting(engine, lines, condition, alias)
    if condition:
        lines.layout.notes.append(f"Only the rows where {condition}")
    if options.since or options.until:
        has_span = any(is_span(bound or "") for bound in (options.since, options.until))
        chosen = _in_window(engine, chosen, options, whole() if condition and has_span else None)
    return replace(chosen, nodes=[], lone_targets=(), unfiltered=whole)


def meeting(
    engine: Engine,
    rows: Relation,
    columns: Sequence[str],
    tested: Mapping[str, Column],
    condition: str,
    alias: str,
    offered: Iterable[str],
) -> Table:
    """Copy some `columns` of the rows that meet a condition, with no right to write.

    `tested` has the columns that it may name, by those names. `offered` lists all, for an error.
    """
    if engine.keeps_quoted_case:  # so that Status needs no quotes
        tested = {name.lower(): column for name, column in tested.items()} | dict(tested)
    given = {"condition": Code(condition), "alias": alias}
    types = {name: column.type for name, column in tested.items()}
    checked(engine, SQL.condition(types=types, **given), offered)
    names = {name: column.name for name, column in tested.items()}
    try:
        return engine.snapshot(SQL.meeting(rows=rows, columns=columns, names=names, **given))
    except DatabaseError as error:
        raise DatabaseError(f"Under {ref(where=condition)}: {message_of(error)}") from None


def checked(database: ReadableDatabase, query: Query, offered: Iterable[str]) -> Query:
    """Have a database confirm that a query with a user's condition in it is one valid SELECT."""
    text = Templates("source_db", database.quote, database.spell).render(query).text
    try:
        return database.user_query(text)
    except UnusableQuery as error:
        raise InputError(
            f"The condition of {ref('where')} cannot be used: {error.cause.rstrip('!')}. It is "
            "SQL, as after WHERE, with texts in single quotes. The columns are "
            f"{abridged(list(offered), 30)}."
        ) from None


def no_row_meets(condition: str) -> InputError:
    return InputError(f"No row meets the condition {condition}, so there is no graph to load.")


def _lines_meeting(engine: Engine, lines: RawEdges, condition: str, alias: str) -> RawEdges:
    typed, own = {each.name: each for each in engine.columns(lines.edges)}, lines.own
    roles = [role for role in _ROLES if role in typed and role not in map(str.casefold, own)]
    if lines.layout.has_dates and "time" in roles:
        roles.remove("time")  # it would be compared as seconds
    tested = {role: typed[role] for role in roles} | {name: typed[own[name]] for name in own}
    offered = lines.offered or [use.column for use in lines.layout.uses] or roles
    _check_offsets(condition, tested)
    try:
        rows = meeting(engine, lines.edges, list(typed), tested, condition, alias, offered)
    except (InputError, DatabaseError) as error:
        hints = [_ON_STORED_COLUMNS] if lines.parent else lines.layout.warnings
        raise type(error)(" ".join([message_of(error), *hints])) from None
    if not rows.rows:
        raise no_row_meets(condition)
    return replace(lines, edges=rows)


def _check_offsets(condition: str, tested: Mapping[str, Column]) -> None:
    """Refuse a time with an offset, which SQL drops silently beside a timestamp with no zone."""
    for name in names_used_by(condition, tested):
        kind = tested[name].type.text.lower()
        is_in_utc = kind.startswith("timestamp") and not kind.endswith("with time zone")
        if is_in_utc and (found := _OFFSET.search(condition)):
            raise InputError(
                f"The column {name} is compared in UTC, and SQL would ignore the offset of "
                f"{found[0]}. Write that time in UTC, or use {ref('since')} and {ref('until')}."
            )


def _in_window(
    engine: Engine, lines: RawEdges, options: LoadOptions, whole: RawEdges | None
) -> RawEdges:
    """A span is counted back from the last of the `whole` lines, if those are others."""
    if (log := survey(engine, lines)) is None:
        raise no_times(lines, ref("since" if options.since else "until"))
    clock, since, until = log.clock, None, None
    first, last = (
        clock.ticks(log.first),
        clock.ticks(((whole and survey(engine, whole)) or log).last),
    )
    bounds = []
    if options.since:
        since = _clamped(clock.bound(options.since, ref("since"), first, last))
        bounds.append(f"from {clock.text(since)}")
    if options.until:
        until = _clamped(clock.bound(options.until, ref("until"), first, last, covers_day=True))
        bounds.append(f"before {clock.text(until)}")
    window = " and ".join(bounds)
    given = {"columns": lines.columns, "clock": clock, "since": since, "until": until}
    rows = engine.table(SQL.window(rows=lines.edges, **given))
    if not rows.rows:
        raise InputError(
            f"No row has a time {window}, so there is no graph to load. The times run from "
            f"{log.range_in_words}."
        )
    lines.layout.notes.append(f"Only the rows {window}: {rows.rows:,} of {log.count:,}.")
    if log.untimed:
        lines.layout.warn(f"The window leaves out {counted(log.untimed, 'row')} with no time.")
    return replace(lines, edges=rows, clock=clock)


def _clamped(ticks: int) -> int:
    return max(-_LARGEST_TICK, min(ticks, _LARGEST_TICK))

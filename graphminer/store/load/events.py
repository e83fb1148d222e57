"""Turns a log's lines into events."""

from dataclasses import replace

from graphminer.core.messages import ref
from graphminer.core.queries import Query, SqlFile
from graphminer.core.words import counted
from graphminer.engines.base import Column, Engine
from graphminer.readers import MEASURES, MIXED, Layout, ReadOptions
from graphminer.store.catalog import EventFacts
from graphminer.store.load.sources import RawEdges
from graphminer.store.load.survey import no_times, survey
from graphminer.store.names import column_names

SQL = SqlFile("store/events")
# No kept column takes one of these names.
COLUMNS = ("event", "source", "target", "amount", "time", "weight", "length")


def with_checked_key(engine: Engine, lines: RawEdges) -> RawEdges:
    """Give up a key that only a sample showed, unless each row has its own."""
    if not {"event", "place"} <= set(lines.columns):
        return lines
    kinds = {column.name: column.kind for column in engine.columns(lines.edges)}
    given = {"is_text": kinds["event"] == "text", "is_mixed": MIXED in lines.layout.notes}
    if engine.row(SQL.key_is_unique(lines=lines.edges, **given))[0]:
        return lines
    why = "a value is missing or recurs, so the events go by their rows' numbers"
    lines.layout.leave_out("event", why)
    return replace(lines, columns=[name for name in lines.columns if name != "event"])


def is_mirrored(engine: Engine, lines: RawEdges) -> bool:
    """Tell whether each line has a reverse with the same time, and the same amounts."""
    values = [role for role in (*MEASURES, "exact_time", "amount") if role in lines.columns]
    return not engine.rows(SQL.unmirrored(lines=lines.edges, values=values))


def events_of(
    engine: Engine, lines: RawEdges, options: ReadOptions, label: Column, *, mirrored: bool
) -> tuple[Query, EventFacts] | None:
    """Select the events, if there are to be any, and announce how their times were taken."""
    layout, columns = lines.layout, lines.columns
    has_events = options.events and ("event" in columns or "place" in columns)
    if not (has_events and (facts := survey(engine, lines))):
        if options.keep or options.amount is not None:
            raise no_times(lines, ref("keep" if options.keep else "amount"))
        return None
    further = {role: role for role in ("weight", "length") if role in columns}
    weight = further.get("weight")
    if weight and (lines.amount == "weight" or layout.titles["amount"] == layout.titles["weight"]):
        weight = "amount"
        del further["weight"]
    kept = [lines.own[name] for name in layout.kept]
    further |= zip(column_names(layout.kept, COLUMNS), kept, strict=True)
    currency = layout.currency.column if layout.currency else None
    facts = replace(facts, mirrored=mirrored, weight_column=weight, currency_column=currency)
    facts = replace(facts, key_column=layout.titles.get("event"))
    if lines.parent and (whole := lines.parent.entry.events):
        mixes = facts.mixes_currencies if "currency" in columns else whole.mixes_currencies
        facts = replace(facts, mixes_currencies=mixes, currency_column=whole.currency_column)
    _announce(facts, layout)
    given = {"amount": lines.amount, "clock": facts.clock, "label": label, "further": further}
    return SQL.events(lines=lines.edges, columns=columns, **given), facts


def _announce(facts: EventFacts, layout: Layout) -> None:
    unit = facts.clock.unit
    reading = f"{unit} since 1970, in UTC" if unit else "plain numbers, with no unit"
    if layout.has_dates:
        reading = "dates, and one with no zone is taken as UTC"
    events = f"{counted(facts.count, 'event')}, from {facts.range_in_words}"
    layout.notes += [
        "; ".join(filter(None, [events, layout.titled("event", "amount")])),
        f"The times are {reading}.",
    ]
    if facts.untimed:
        layout.note(f"Windows and traces leave out {counted(facts.untimed, 'event')} with no time.")
    if facts.mixes_currencies and (currency := layout.currency):
        example = currency.example.replace("'", "''")
        name = currency.column if currency.column.isidentifier() else f'"{currency.column}"'
        remedy = ref(where=f"{name} = '{example}'")
        layout.warn(
            f"The column {currency.column} has several values, and amounts in different currencies "
            f"cannot be added or compared. Convert them to one, or choose one, as with {remedy}."
        )

"""Each stored graph's record of itself: one table of JSON values in its own schema."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from graphminer.core.clock import Clock
from graphminer.core.errors import DatabaseError, InputError
from graphminer.core.messages import as_flag, as_parts, from_parts, ref, spelled
from graphminer.core.queries import Table, select_all
from graphminer.engines.base import Engine
from graphminer.store.names import SCHEMA_PREFIX, schema_of
from graphminer.store.records import RunRecord

FORMAT = 3
CATALOG = "_graphminer"
ATTRIBUTES, EDGE_ATTRIBUTES, EVENTS = "node_attributes", "edge_attributes", "events"
SIDES = "sides"
GRAPH_TABLES = "nodes", "edges", ATTRIBUTES, EDGE_ATTRIBUTES, EVENTS, SIDES  # a load makes these
FINDING_TABLES = FINDINGS, FINDING_NODES, FINDING_EVENTS = (
    "findings",
    "finding_nodes",
    "finding_events",
)
HISTORY_TABLES = HISTORY, DISMISSALS = "finding_history", "dismissals"  # these outlive a reload
# Goes up whenever a file may be read as another graph than before.
READING_RULES = 4
FIRST_RULES_WITH_EVENTS = 4
# The fields of `Reading` that summary.json lacks.
_PRIVATE = ("names_lengths", "forced_undirected", "messages", "end_types")
_RUNS = ("results", "waiting")  # the fields of `Entry` that hold records of runs


@dataclass(frozen=True)
class Facts:
    """A graph's vital figures. `edges` leaves out self-loops; `duplicates` counts merged lines."""

    nodes: int
    edges: int
    directed: bool
    weighted: bool
    self_loops: int
    duplicates: int
    timed: bool
    has_lengths: bool  # otherwise each edge is 1 long


@dataclass(frozen=True)
class EventFacts:
    """A log's vital figures. `first` and `last` are times as the table `events` has them."""

    count: int
    untimed: int
    first: float
    last: float
    clock: Clock
    has_amounts: bool
    mixes_currencies: bool
    currency_column: str | None = None  # the input's name for it
    key_column: str | None = None  # likewise, unless the events go by their rows' numbers
    weight_column: str | None = None  # `amount` or `weight`, unless each row weighs 1
    mirrored: bool = False  # whether each event is listed in both directions

    @property
    def duration(self) -> int:
        """This is the number of ticks from the first event to the last, and two for rounding."""
        return self.clock.ticks(self.last) - self.clock.ticks(self.first) + 2

    @property
    def range_in_words(self) -> str:
        return " to ".join(self.clock.text(self.clock.ticks(x)) for x in (self.first, self.last))


@dataclass(frozen=True)
class Origin:
    """Where a graph came from. With no `fingerprint`, it cannot be known to be unchanged."""

    kind: str  # file, table, query, generator, memory or graph
    place: str
    fingerprint: str | None = None
    filter: str = ""  # the flags that chose some of its rows, or projected it


@dataclass(frozen=True)
class Reading:
    """What the load understood, in words for people."""

    format: str
    columns: str
    direction: str
    notes: list[str]
    warnings: list[str]
    roles: list[dict[str, Any]]  # column, role and why
    rules: int  # the READING_RULES that it followed
    names_lengths: bool  # whether the input has lengths as such, or calls its weights lengths
    forced_undirected: bool  # by an option, so that opposite edges may have been merged
    messages: list[Any]  # the notes and warnings again, with their references
    end_types: dict[str, str] = field(
        default_factory=dict
    )  # text or uuid, if an end was declared so

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key not in _PRIVATE}

    def with_remarks(self, notes: Sequence[str], warnings: Sequence[str]) -> "Reading":
        """Add some notes and warnings, which may have references."""
        return replace(
            self,
            notes=[*self.notes, *(spelled(each, as_flag) for each in notes)],
            warnings=[*self.warnings, *(spelled(each, as_flag) for each in warnings)],
            messages=[*self.messages, *map(as_parts, [*notes, *warnings])],
        )

    def marked(self, *texts: str) -> list[str]:
        """Return some notes or warnings with their references, if those were stored."""
        known = {spelled(each, as_flag): each for each in map(from_parts, self.messages)}
        return [known.get(text, text) for text in texts]

    @property
    def in_words(self) -> str:
        return "; ".join(filter(None, [self.format, self.columns, self.direction]))

    @property
    def id_type(self) -> dict[str, Any]:
        """This has the `type` of a frame's ids, if databases lack it, and any `categories`."""
        source = next((use for use in self.roles if "type" in use), {})
        return {key: source[key] for key in ("type", "categories") if key in source}

    def has_column_for(self, role: str) -> bool:
        return any(use["role"] == role for use in self.roles)


@dataclass(frozen=True)
class Entry:
    facts: Facts
    origin: Origin
    reading: Reading
    loaded: str  # the time, which also tells one load from the next
    # With `emptied`, every table that gm made here. It touches no other.
    tables: list[str] = field(default_factory=list)
    results: dict[str, RunRecord] = field(default_factory=dict)  # by analysis
    # What won in `gm tune`, if it has run. It is carried over to a new load.
    tuning: dict[str, Any] = field(default_factory=dict)
    # The column of node_attributes to show beside an id.
    name_column: str | None = None
    # Whether the user chose the graph's name. Format 1 does not say.
    named_by_user: bool | None = None
    # The files that were read and that the origin does not name: a node list, a folder's parts.
    other_inputs: list[str] = field(default_factory=list)
    # Where to read the source again, if that can be done, and the keywords of the load.
    recipe: dict[str, Any] = field(default_factory=dict)
    events: EventFacts | None = None
    rows: int | None = None  # of the source, after any filter
    read: str | None = None  # when the source was read. Older entries have only `loaded`
    # The tables that are outdated, and stay in place for their views and grants.
    emptied: list[str] = field(default_factory=list)
    # The runs whose tables a reload emptied, for a refresh to repeat.
    waiting: dict[str, RunRecord] = field(default_factory=dict)
    # How each table that `gm export --into` made is to be refilled, by its name in SQL.
    exports: dict[str, dict[str, Any]] = field(default_factory=dict)

    def after(self, earlier: "Entry") -> "Entry":
        """Give a new load's entry what outlives the `earlier` graph of its name."""
        runs = (earlier.waiting | earlier.results).items()
        return replace(
            self,
            tables=[*self.tables, *(name for name in HISTORY_TABLES if name in earlier.tables)],
            tuning=earlier.tuning,
            named_by_user=self.named_by_user or earlier.named_by_user,
            waiting={name: replace(record, summary={}, findings=None) for name, record in runs},
            exports=earlier.exports,
        )


def stored_names(engine: Engine) -> list[str]:
    schemas = engine.schemas_with(CATALOG)
    return sorted(s.removeprefix(SCHEMA_PREFIX) for s in schemas if s.startswith(SCHEMA_PREFIX))


def read_entry(engine: Engine, name: str) -> Entry | None:
    texts = _catalog_texts(engine, schema_of(name))
    # Every format keeps this row, so a table without it is a user's.
    if not (version := texts.pop("format", "")).isdecimal():
        return None
    if not 1 <= int(version) <= FORMAT:
        raise InputError(
            f"The graph {name} is stored in format {version}, and this gm reads up to "
            f"format {FORMAT}. Upgrade GraphMiner to use it."
        )
    nested = {"facts": Facts, "origin": Origin, "reading": Reading}
    try:
        values = {key: json.loads(text) for key, text in texts.items()}
        if int(version) == 1:
            _migrate_format_1(values)
        if int(version) <= 2:
            _migrate_format_2(values)
        if events := values.get("events"):
            values["events"] = EventFacts(**events | {"clock": Clock(**events["clock"])})
        for key in _RUNS:
            runs = values.get(key, {}).items()
            values[key] = {name: RunRecord.from_json(name, each) for name, each in runs}
        return Entry(**values | {key: kind(**values[key]) for key, kind in nested.items()})
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(
            f"{schema_of(name)}.{CATALOG} is not as gm writes it, so the schema is left alone. "
            f"Restore it from a backup, or load the graph under another {ref('name')}."
        ) from None


def _migrate_format_1(values: dict[str, Any]) -> None:
    """Migrate in memory. The catalogue gets the present format when it is next written."""
    values["facts"]["has_lengths"] = "weight = " in values["reading"]["columns"]
    values["reading"] |= {"roles": [], "rules": 1}
    if summary := values["results"].get("kcore", {}).get("summary"):
        summary["size_counts"] = list(map(list, Counter(summary["sizes"]).items()))


def _migrate_format_2(values: dict[str, Any]) -> None:
    """It has no events and no recipe, and says only in words how lengths and direction came."""
    reading = values["reading"]
    reading["names_lengths"] = "length" in re.split(", | = ", reading["columns"])
    reading["forced_undirected"] = reading["direction"] == "undirected, as asked"
    reading["messages"] = []


def own_tables(engine: Engine, schema: str, entry: Entry) -> list[str]:
    """Return the listed tables, less any that a user has replaced with their own."""
    listed, unmarked = [*entry.tables, *entry.emptied], engine.unmarked(schema)
    if CATALOG in unmarked:
        engine.adopt(schema, CATALOG, listed)
        unmarked = engine.unmarked(schema)
    # A store that was copied by plain SQL has no marks at all.
    return [name for name in listed if name not in unmarked or CATALOG in unmarked]


def foreign_tables(engine: Engine, schema: str, entry: Entry) -> set[str]:
    """Return the names of a user's tables and views in a graph's schema."""
    return (engine.tables_in(schema) or set()).difference(own_tables(engine, schema, entry))


def check_own(engine: Engine, schema: str, entry: Entry, names: Iterable[str]) -> None:
    """Refuse to write under a name that a user's table or view has."""
    if taken := sorted(foreign_tables(engine, schema, entry).intersection(names)):
        raise InputError(
            f"{schema}.{taken[0]} was not made by gm, so it is left alone. "
            "Rename it, and run the command again."
        )


def _catalog_texts(engine: Engine, schema: str) -> dict[str, str]:
    def exists() -> bool:
        return CATALOG in (engine.tables_in(schema) or ())

    table = Table(schema, CATALOG)
    try:
        if not exists() or [each.name for each in engine.columns(table)] != ["key", "value"]:
            return {}
        return {key: str(value) for key, value in engine.rows(select_all(table))}
    except DatabaseError:
        if exists():
            raise
        return {}  # another gm has just dropped it


def entry_table(engine: Engine, entry: Entry) -> Table:
    """Make a scratch table of the entry, to be published with what it describes."""
    values: dict[str, Any] = {"format": FORMAT, **asdict(replace(entry, results={}, waiting={}))}
    for key in _RUNS:
        values[key] = {name: record.as_json() for name, record in getattr(entry, key).items()}
    columns = list(values), [json.dumps(value) for value in values.values()]
    return engine.ingest({"key": "text", "value": "text"}, [columns])

"""Carries a table's rows from one engine to another, with their values and types."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from graphminer.core.errors import DatabaseError, InputError
from graphminer.core.queries import Name, Relation, SqlFile, Table
from graphminer.core.words import in_a_list
from graphminer.engines.base import DECIMAL_DIGITS, Batch, Column, Engine, Kind
from graphminer.readers import shown

SQL = SqlFile("store/transfer")
ARROW_SQL = SqlFile("export/arrow")
# Types as the macro `restored` takes them, by each engine's name. DuckDB's are in upper case, which
# tells its TIMESTAMP, without a zone, from Spark's timestamp, with one.
_COMMON_TYPES = {
    **{name: name.lower() for name in ("TINYINT", "SMALLINT", "BIGINT", "BOOLEAN", "DATE")},
    **{name: name for name in ("tinyint", "smallint", "bigint", "boolean", "date")},
    **dict.fromkeys(("integer", "INTEGER", "int"), "integer"),
    **dict.fromkeys(("real", "FLOAT", "float"), "real"),
    **dict.fromkeys(("double precision", "DOUBLE", "double"), "double"),
    **dict.fromkeys(("text", "VARCHAR", "string"), "text"),
    **dict.fromkeys(("bytea", "BLOB", "binary"), "bytea"),
    **dict.fromkeys(("timestamp without time zone", "TIMESTAMP", "timestamp_ntz"), "timestamp"),
    **dict.fromkeys(
        ("timestamp with time zone", "TIMESTAMP WITH TIME ZONE", "timestamp"), "timestamptz"
    ),
}
# For a type that not all engines have, one that holds the same values, if the target has that.
_NEAREST_TYPES = {
    **{"UTINYINT": "smallint", "USMALLINT": "integer", "UINTEGER": "bigint"},
    **dict.fromkeys(("numeric", "UBIGINT", "HUGEINT", "UHUGEINT", "BIGNUM"), "numeric"),
    **dict.fromkeys(("character varying", "bpchar", "name"), "text"),
    **dict.fromkeys(("TIMESTAMP_S", "TIMESTAMP_MS"), "timestamp"),
    **dict.fromkeys(("time without time zone", "TIME"), "time"),
    **dict.fromkeys(("uuid", "UUID"), "uuid"),
}


class _Route(NamedTuple):
    """How one column travels."""

    column: Column
    staged: Name  # the user's own name might hide one of the engine's, such as rowid
    kind: Kind | None  # None if it has only NULLs, which need not travel
    type: str  # in the target


def transferred(source: Engine, table: Table, target: Engine) -> Relation:
    """Stage a table's rows in `target`, and return them there, under the same column names."""
    if source is target:  # one connection cannot send and receive at once
        return table
    columns = source.columns(table)
    rows, *counts = source.row(SQL.counts(table=table, columns=columns))
    routes, now_text = [], []
    for at, (column, values) in enumerate(zip(columns, counts, strict=True)):
        if not (type := _target_type(source, table, column, target)):
            now_text.append(f"{shown(column.name)} ({column.type.text})")
        # One column always travels, so that the rows do.
        kind = _staged_kind(column, type, has_nulls=values < rows) if values or not at else None
        routes.append(_Route(column, Name(f"column{at}"), kind, type or "text"))
    sent = [route for route in routes if route.kind]

    def cells(route: _Route, values: Sequence[Any]) -> Any:
        if route.kind != "text":
            return np.array(values, np.int64 if route.kind == "integer" else np.float64)
        texts = ["" if value is None else f".{value}" for value in values]
        if not target.holds_nul and "\0" in "".join(texts):
            bad = next(text[1:] for text in texts if "\0" in text)
            raise InputError(
                f"The column {shown(route.column.name)} of {source.spell(table)} has a NUL "
                f"character in {shown(bad)}, which the other database cannot store. Remove it."
            )
        return texts

    def batches() -> Iterator[Batch]:
        for batch in source.stream(SQL.sent(table=table, routes=sent)):
            yield list(map(cells, sent, zip(*batch, strict=True)))

    staged = target.ingest({each.staged.text: each.kind for each in routes if each.kind}, batches())
    if now_text:
        target.listener.warn(
            f"The copy of {source.spell(table)} has text for {in_a_list(now_text)}, since the "
            "other database has no type that is sure to hold the same values."
        )
    return SQL.received(rows=staged, routes=routes)


def _staged_kind(column: Column, type: str | None, *, has_nulls: bool) -> Kind:
    """Numbers travel far faster than text, but they have no way to say NULL."""
    if not has_nulls and column.kind == "integer":
        return "integer"
    return "number" if not has_nulls and type in ("real", "double") else "text"


def _target_type(source: Engine, table: Table, column: Column, target: Engine) -> str | None:
    name = column.type.text
    if name in _COMMON_TYPES or (column.kind == "number" and name.lower().startswith("decimal")):
        return _COMMON_TYPES.get(name, name)
    # The text of an array or an interval means the same only to the same engine. That of a union
    # does not say which member it is.
    is_understood = type(source) is type(target) and column.is_storable and "UNION(" not in name
    if is_understood and _has_type(target, name):
        return name
    nearest = _NEAREST_TYPES.get(name)
    if nearest == "numeric" and nearest not in target.label_types:  # its decimals have a size
        whole, scale, unusual = source.row(ARROW_SQL.digits(rows=table, column=column.name))
        fits = whole + scale <= DECIMAL_DIGITS and not unusual
        return f"decimal({DECIMAL_DIGITS}, {scale})" if fits else None
    return nearest if nearest and _has_type(target, nearest) else None


def _has_type(engine: Engine, type: str) -> bool:
    try:
        engine.columns(SQL.null_of(type=type))
    except DatabaseError:
        return False
    return True

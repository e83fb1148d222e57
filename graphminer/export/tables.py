"""Puts the wide table, or the events, among a user's own tables, none of which it ever replaces."""

import re
from string import ascii_lowercase, ascii_uppercase

from graphminer.analyses import declared
from graphminer.core.errors import InputError, UsageError
from graphminer.core.messages import ref
from graphminer.core.queries import Query, Table
from graphminer.engines.base import Engine
from graphminer.engines.readable import spellings
from graphminer.engines.signatures import Signature
from graphminer.store.catalog import FINDING_TABLES, HISTORY_TABLES, read_entry
from graphminer.store.names import SCHEMA_PREFIX

_LONGEST_NAME = 63  # in bytes, where PostgreSQL would cut it
_FOLDING = str.maketrans(ascii_uppercase, ascii_lowercase)  # both engines leave Ü as it is
# The last columns of the results in a table whose mark has no signature, of which no more are made.
_UNSIGNED_RESULTS = re.compile(
    r"((kcore|strong_components|components)_)?component|(local_community_)?score|(degree_)?weight"
    r"|degree|pagerank|rwr|authority|betweenness|harmonic|radius|distance"
    r"|community|cliques|clustering|v\d+|belief|value|surprise|kind|eigenvalue"
)


def write_table(engine: Engine, rows: Query, name: str, *, replace: bool) -> Table:
    """Create or replace a table, and return it."""
    schema, table = _place(engine, name)
    spelled = engine.spell(Table(schema, table))
    with engine.lock(schema):
        if (present := engine.tables_in(schema)) is None:
            raise InputError(
                f"There is no schema {schema!r}. Create it, or leave it out of {ref('into')}."
            )
        if _is_kept_for_a_graph(engine, schema, table):
            raise InputError(
                f"{spelled} is kept for a stored graph. Choose another name with {ref('into')}."
            )
        if table in present:
            _check_own(engine, rows, Table(schema, table))
            if not replace:
                raise InputError(f"{spelled} exists. Add {ref(replace=True)} to overwrite it.")
        engine.listener.progress("output", spelled)
        engine.publish(schema, {table: rows})
    return Table(schema, table)


def _check_own(engine: Engine, rows: Query, table: Table) -> None:
    """Refuse any table but one that gm made under this name, and that still has its columns."""
    spelled, signed = engine.spell(table), engine.signature(table)
    if not signed or signed.name not in ("", Signature.of(table, ()).name):
        raise InputError(
            f"{spelled} was not made by gm, so it is left alone. Choose another {ref('into')}."
        )
    columns = [column.name for column in engine.columns(table)]
    is_changed: bool | None
    if signed.columns:
        is_changed = signed != Signature.of(table, columns)
    elif (is_changed := engine.has_changed_columns(table)) is None:
        # A column that a user adds comes last.
        exported = [each.name for each in engine.columns(rows)]
        is_changed = not (columns[-1] in exported or _UNSIGNED_RESULTS.fullmatch(columns[-1]))
    if is_changed:
        raise InputError(
            f"The columns of {spelled} are not those that gm gave it, so it is left alone. "
            f"Choose another {ref('into')}, or drop the table."
        )


def _place(engine: Engine, name: str) -> tuple[str, str]:
    if (default := engine.default_schema()) is None:
        raise UsageError("On Spark, gm makes no table among yours. Export a .parquet file instead.")
    *parsed, _ = spellings(name)
    if not parsed or any(len((word or "").encode()) > _LONGEST_NAME for word in parsed[0]):
        raise UsageError(
            f"{name!r} is no name for a table. Give TABLE or SCHEMA.TABLE, each of up to "
            f"{_LONGEST_NAME} bytes."
        )
    schema, table = parsed[0]

    def folded(word: str) -> str:
        is_quoted = f'"{word}"' in name.replace('""', '"')
        return word if engine.keeps_quoted_case and is_quoted else word.translate(_FOLDING)

    return default if schema is None else folded(schema), folded(table)


def _is_kept_for_a_graph(engine: Engine, schema: str, table: str) -> bool:
    if not schema.startswith(SCHEMA_PREFIX):
        return False
    entry = read_entry(engine, schema.removeprefix(SCHEMA_PREFIX))
    results = {name for kind in declared().values() for name in kind().table_names()}
    results.update(FINDING_TABLES, HISTORY_TABLES)
    return entry is not None and (
        table in {*entry.tables, *entry.emptied, *results} or table.startswith("_")
    )

"""The user's tables, queries and files, which the executors read for themselves."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from graphminer.core.errors import InputError
from graphminer.core.queries import COMMON, Code, Query, SqlFile, Table, select_all
from graphminer.engines.base import spellings
from graphminer.engines.spark.session import Refusal, Session, spell
from graphminer.engines.spark.warehouse import Warehouse, literal_path

SQL = SqlFile("engines/spark")
# Low guesses, by which a file's lines are counted.
_LINE_BYTES, _GZIPPED_LINE_BYTES = 8, 2


@dataclass(eq=False)
class Outside(Table):
    """Rows that are not gm's."""

    frame: Any = None
    spelling: str = ""
    about: int | None = None  # how many


def find_table(session: Session, warehouse: Warehouse, name: str) -> Outside:
    """`name` is as in Spark, or else that of a table in the warehouse."""
    schema, short = spellings(name)[0]
    short = Path(short).stem if "/" in short else short.rpartition(".")[2]
    choices = [name, *(spell(Table(*each)) for each in spellings(name))]
    if schema and schema.isidentifier() and short in (warehouse.tables(schema) or ()):
        choices.insert(0, warehouse.spell(Table(schema, short)))
    causes = []
    for spelling in choices:
        try:
            return _outside(session, short, spelling)
        except Refusal as error:
            causes.append(error.cause.partition(". ")[0])
    raise InputError(
        f"There is no table or view {name!r} that Spark can read: {causes[0]}. Give it as "
        "[CATALOG.]SCHEMA.NAME, or as parquet.`PATH` for files."
    )


def parse_query(session: Session, sql: str) -> Outside:
    # Spark runs a command as soon as it has parsed it. As a subquery, only a SELECT parses.
    query = COMMON.verbatim(sql=Code(sql.strip().rstrip("; \t\r\n")))
    try:
        frame = session.frame(select_all(query))
    except Refusal as error:
        raise InputError(
            f"The query cannot be used: {error.cause}. It must be a single SELECT."
        ) from None
    return Outside(None, "query", frame=frame)


def text_file(session: Session, path: Path) -> Query | None:
    # Spark skips such names without a word, and takes other endings for other compressions.
    hidden = path.name.startswith(("_", ".")) or path.name.endswith("._COPYING_")
    if hidden or path.suffix in (".bz2", ".deflate", ".gzip", ".lz4", ".snappy", ".zst", ".zstd"):
        return None
    size = path.stat().st_size
    about = size // (_GZIPPED_LINE_BYTES if path.suffix == ".gz" else _LINE_BYTES)
    with suppress(Refusal):
        address = literal_path(f"file:{path}")
        frame = session.do(lambda: session.spark.read.text(address).select("value", "_metadata"))
        file = Outside(None, path.name, frame=frame, about=about)
        return SQL.file_lines(file=file, size=size)
    return None


def _outside(session: Session, name: str, spelling: str) -> Outside:
    frame = session.do(lambda: session.spark.table(spelling))
    session.do(lambda: frame.schema)  # Spark Connect looks the name up only now
    return Outside(None, name, frame=frame, spelling=spelling)

"""Lets the engine read a file by itself, and proves that our reader would have read the same."""

import math

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import Relation, SqlFile
from graphminer.engines.base import Engine
from graphminer.readers import CleanFile
from graphminer.store.load.staging import Shape

SQL = SqlFile("store/files")


def read_clean(engine: Engine, file: CleanFile) -> dict[Shape, Relation]:
    """The edges, as `stage` would give them. At the least doubt, nothing."""
    try:
        lines = engine.file_lines(file.path, only_numbers=file.integers)
        if lines is None:
            return {}
        engine.listener.progress("reading", "in the database")
        split = engine.table(SQL.clean_lines(lines=lines, file=file))
        rows = SQL.clean_rows(split=split)
        *figures, clean = engine.row(SQL.clean_proof(rows=rows, numbers=len(file.numbers)))
    except DatabaseError:
        return {}  # if the fault is the file's, the reader will name the line
    counts, least, greatest = figures[0::3], figures[1::3], figures[2::3]
    if not clean or split.rows - clean != file.others or any(count != clean for count in counts):
        return {}
    if not all(map(math.isfinite, greatest)):
        return {}
    file.conclude(clean, list(zip(least, greatest, strict=True)))
    return {Shape(2, "integer" if file.integers else "text", len(file.numbers)): rows}

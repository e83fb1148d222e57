"""Gives two ends that are numbers one type, so that 1, 1.0 and 1.00 are one node."""

from graphminer.core.queries import Relation, SqlFile
from graphminer.engines.base import Engine

SQL = SqlFile("store/tables")
_FLOATS = ("real", "float", "double", "double precision")


def with_equal_numbers_joined(engine: Engine, lines: Relation) -> Relation:
    """Whole numbers become integers, unless both ends are decimals and so already agree."""
    source, target, *others = engine.columns(lines)
    ends = [end.name for end in (source, target) if end.kind == "number"]
    if not ends or not {source.kind, target.kind} <= {"integer", "number"}:
        return lines
    if source.type == target.type and source.type.text.lower() not in _FLOATS:
        return lines
    (fractions,) = engine.row(SQL.fractional_ends(lines=lines, ends=ends))
    if fractions and source.type == target.type:
        return lines
    given = {"ends": [source, target], "others": [column.name for column in others]}
    return SQL.numeric_ends(lines=lines, are_whole=not fractions, **given)

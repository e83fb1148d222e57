"""Finds the type for ids that have been texts for a while, as a list's members or a side's are."""

from graphminer.core.queries import Relation, SqlFile
from graphminer.engines.base import Engine

SQL = SqlFile("store/checks")


def type_of_ids(engine: Engine, ids: Relation, declared: str | None = None) -> str:
    """Return bigint or uuid if every `node` can be that and stay as it is written, or else text.

    `declared` is the type that a user's column had, if it was text or uuid.
    """
    wanted = declared or "bigint"
    if wanted == "text" or wanted not in ("bigint", *engine.label_types):
        return "text"
    return "text" if engine.rows(SQL.unfit_id(ids=ids, type=wanted)) else wanted

"""The sweep cut: of the sets made of the highest scores, the one that is best cut off.

A set's conductance is the weight of the links that leave it, over the weight of all links' ends
in it, or outside it if that is less.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from graphminer.core.queries import Query, Relation, SqlFile, Table

if TYPE_CHECKING:
    from graphminer.engines.base import Engine

SQL = SqlFile("analyses/local_community/local_community")


@dataclass(frozen=True)
class Cut:
    members: Query  # the rows of `scores` inside the cut
    size: int
    conductance: float | None  # None if no set has links both inside and outside
    profile: Table  # size, conductance


def sweep_cut(
    engine: Engine, scores: Relation, entries: Relation, *, weighted: bool, volume: float
) -> Cut:
    """`scores` has id, score, strength and seed; seeds come first, and are always inside.

    `entries` has each link both ways, and `volume` is the strength of all nodes together.
    """
    ranked = engine.table(SQL.ranked(scores=scores))
    profile = engine.table(
        SQL.profile(ranked=ranked, entries=entries, weighted=weighted, volume=volume)
    )
    best = engine.rows(SQL.best(profile=profile))
    size, conductance = best[0] if best else (ranked.rows, None)
    return Cut(SQL.members(ranked=ranked, size=size), size, conductance, profile)

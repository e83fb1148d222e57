"""Money that a node soon passes on: see sql/analyses/anomalies/detectors/flows/relays.sql."""

import math

from graphminer.core.queries import Query, SqlFile
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/flows/relays")
MIN_PARTS = 3  # of a fan: two amounts add up to a third too often
_BIN_RATIO = 4  # of the greatest amount in a bin to the least
_MAX_CANDIDATES = 4  # like arrivals that are tried for a departure: more would match by chance
_PACE_SLACK = 1.25  # a fan's last parts may come a little slower, but a straggler is not one
_MAX_ANCHORS = 2  # of a node's legs of one side and time: a lesser sum does not stand out there


def find_relays(
    graph: GraphTables, legs: Query, median: float, min_share: float, hold: float, wait: float
) -> Query:
    """Select each relay's legs. A pair may take the time `hold`, and a fan the time `wait`."""
    steps = graph.table_of({"step": "integer"}, ([step] for step in range(_MAX_CANDIDATES)))
    given = {"legs": legs, "steps": steps, "min_share": min_share, "max_hold": hold}
    logarithms = {"log_median": median, "log_share": min_share, "log_bin": _BIN_RATIO}
    given |= {name: math.log(ratio) for name, ratio in logarithms.items()}
    in_turn = SQL.in_turn(positioned=SQL.positioned(**given), **given)
    pairs = graph.table(SQL.pairs(in_turn=graph.table(in_turn), **given))
    given |= {"paired": SQL.paired(pairs=pairs), "max_wait": wait}
    unpaired = graph.table(SQL.unpaired(**given))
    limits = {"max_anchors": _MAX_ANCHORS, "min_parts": MIN_PARTS, "min_anchor": MIN_PARTS * median}
    fans = graph.table(SQL.fans(unpaired=unpaired, pace_slack=_PACE_SLACK, **limits, **given))
    return SQL.relays(fans=fans, **given)

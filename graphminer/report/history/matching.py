"""Whether two runs show the same case, and whether a case has grown."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple

from graphminer.core.words import figure_text, period_text
from graphminer.report.findings import are_apart

# With no vowel, an id spells no word or month. It starts with a letter, so it is never a number.
_LETTERS = "bcdfghjkmnpqrstvwxz"
_SIGNS = _LETTERS + "23456789"
_ID_LENGTH = 6
# A case has grown clearly at this multiple of its size, if it has newer events or none at all.
GROWTH = 1.5
# From day to day, a detector may put more or fewer of the same old events into one case.
GROWTH_WITHOUT_NEWER_EVENTS = 2
LEAST_GAIN = 3  # one or two more members or events are no news, however few there were


Episode = tuple[float, float, str]  # a finding's first and last times, and its kind


class Extent(NamedTuple):
    """How far a case reaches: the nodes of its subject, its events, and their total amount."""

    members: int
    events: int
    amount: float
    surprise: float
    last_time: float | None  # of its events
    log_end: float | None  # the time of the whole graph's last event


@dataclass(frozen=True)
class Sighting:
    """A case as one run shows it: an odd finding, with those that were merged into it."""

    kind: str
    analysis: str
    surprise: float | None
    nodes: list[Any]
    text: str
    rank: int
    subject: list[str]  # sorted, and empty if it is about the graph as a whole
    extent: Extent
    episodes: Sequence[Episode]  # of those of its findings that have events, from the earliest

    @property
    def period(self) -> tuple[float, float] | None:
        last = self.extent.last_time
        return None if last is None else (self.episodes[0][0], last)

    def has_events_after(self, earlier: Extent) -> bool:
        """Tell whether it has an event that is newer than the whole log then was."""
        return _is_after(self.extent.last_time, earlier.log_end)


def _is_after(time: float | None, other: float | None) -> bool:
    return time is not None and (other is None or time > other)


def is_same_case(old: Sighting, new: Sighting) -> bool:
    shared = len(set(old.subject).intersection(new.subject))
    fewer, more = sorted([len(old.subject), len(new.subject)])
    if not more:
        return (old.analysis, old.kind) == (new.analysis, new.kind)
    if 2 * shared <= fewer:
        return False
    if old.period and new.period:  # the same nodes at another time are another case
        return not are_apart(old.period, new.period)
    # One group may be seen as several kinds. A new kind of thing about one node is news.
    return old.kind == new.kind or (shared > 1 and 2 * shared > more)


def is_part(whole: Sighting, new: Sighting) -> bool:
    """Tell whether a sighting of the same case has no node of its own, and no newer event."""
    is_within = bool(new.subject) and set(new.subject) <= set(whole.subject)
    return is_within and not new.has_events_after(whole.extent)


def same_cases(old: Mapping[str, Sighting], new: Sequence[Sighting]) -> list[tuple[str, Sighting]]:
    """Pair each id of an old sighting with each new one of the same case, the closest first."""
    by_node: defaultdict[str | None, list[str]] = defaultdict(list)
    for id, sighting in old.items():
        for node in sighting.subject or (None,):
            by_node[node].append(id)
    pairs = [
        (id, sighting)
        for sighting in new
        for id in {id for node in sighting.subject or (None,) for id in by_node[node]}
        if is_same_case(old[id], sighting)
    ]
    return sorted(pairs, key=lambda pair: (_distance(old[pair[0]], pair[1]), pair[0]))


def _distance(old: Sighting, new: Sighting) -> tuple[float, bool, int]:
    one, other = set(old.subject), set(new.subject)
    return len(one ^ other) / (len(one | other) or 1), old.kind != new.kind, new.rank


def new_id(sighting: Sighting, taken: Container[str]) -> str:
    """Derive an id from the case, so that it is no rank, and the same on every engine."""
    start = sighting.period and float(sighting.period[0])
    for attempt in count():
        content = json.dumps([sighting.kind, sighting.subject, start, attempt])
        first, *rest = hashlib.sha256(content.encode()).digest()[:_ID_LENGTH]
        id = _LETTERS[first % len(_LETTERS)] + "".join(_SIGNS[x % len(_SIGNS)] for x in rest)
        if id not in taken:
            break
    return id


def new_episode(before: Extent, now: Sighting) -> str | None:
    """Tell of a new pattern in a case, which would be a case of its own among other nodes."""
    for first, last, kind in now.episodes:
        if _is_after(first, before.last_time) and _is_after(last, before.log_end):
            return f"it has a new {kind}, {period_text(first, last)}"
    return None


def growth(before: Extent, now: Sighting) -> str | None:
    """Say how a case has grown clearly, if it has."""
    has_only_old_events = now.period and not now.has_events_after(before)
    factor = GROWTH_WITHOUT_NEWER_EVENTS if has_only_old_events else GROWTH
    # With no events, nothing but the surprise tells of a hub that gains neighbours.
    for name in ["members", *(["events", "amount"] if before.events else ["surprise"])]:
        old, new = getattr(before, name), getattr(now.extent, name)
        least = max(factor * old, old + (0 if name == "amount" else LEAST_GAIN))
        if new >= least and new > old:
            return f"its {name} grew from {figure_text(old)} to {figure_text(new)}"
    return None

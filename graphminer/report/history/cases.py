"""The history of a graph's cases: what became of each, and what users decided."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from graphminer.core.clock import now
from graphminer.core.words import local_time
from graphminer.report.history.matching import (
    Extent,
    Sighting,
    growth,
    is_part,
    new_episode,
    new_id,
    same_cases,
)

Status = Literal["new", "back", "open", "dismissed", "gone", "unchecked"]
Action = Literal["dismissed", "undone", "returned"]
Pairs = list[tuple[str, Sighting]]
ADDED, SHOWN = ("new", "back"), ("new", "back", "open")
_STATUS_AFTER: dict[Action, Status] = {
    "dismissed": "dismissed",
    "undone": "open",
    "returned": "back",
}
# A weaker case may come and go at its detector's threshold, so its mere return is no news.
STRONG_SURPRISE = 3
MOST_GONE = 10_000  # that are remembered, besides any with a decision; each run rewrites them all


@dataclass(frozen=True, kw_only=True)
class Case:
    """An odd finding, followed from run to run. Its times are ISO texts, in UTC.

    `status` is `new` or `back` if the last run added it, and else `open`, `dismissed` or `gone`. It
    is `unchecked` if its analysis has not run since a reload. `remark` says why it is back.
    """

    id: str
    status: Status
    kind: str
    surprise: float | None
    nodes: list[Any]
    text: str
    first_seen: str
    last_seen: str
    dismissed_by: str | None = None
    dismissed_at: str | None = None
    reason: str | None = None
    remark: str | None = None


class TrackedCase(NamedTuple):
    status: Status
    first_seen: str
    last_seen: str
    sighting: Sighting  # the latest
    remark: str | None = None  # why it is back


class CaseDecision(NamedTuple):
    """A dismissal or its end, with the case's extent at that moment."""

    id: str
    action: Action
    by: str
    at: str
    reason: str
    extent: Extent


@dataclass
class History:
    tracked: dict[str, TrackedCase] = field(default_factory=dict)  # by id
    decisions: list[CaseDecision] = field(default_factory=list)  # from the oldest

    @property
    def dismissals(self) -> dict[str, CaseDecision]:
        """These are the dismissals that are in force, by id."""
        return {id: each for id, each in self._latest.items() if each.action == "dismissed"}

    @property
    def _latest(self) -> dict[str, CaseDecision]:
        return {each.id: each for each in self.decisions}

    def cases(self, analyses: Collection[str]) -> dict[str, Case]:
        """List all by id, in the order of their ranks. `analyses` are those with a result."""
        dismissals, cases = self.dismissals, []
        for id, (status, first_seen, last_seen, seen, remark) in self.tracked.items():
            is_checked = status == "gone" or seen.analysis in analyses
            case = Case(
                id=id,
                status=status if is_checked else "unchecked",
                kind=seen.kind,
                surprise=seen.surprise,
                nodes=seen.nodes,
                text=seen.text,
                first_seen=first_seen,
                last_seen=last_seen,
                remark=remark,
            )
            if old := dismissals.get(id):
                case = replace(case, dismissed_by=old.by, dismissed_at=old.at, reason=old.reason)
            cases.append(((status == "gone", not is_checked, seen.rank, id), case))
        return {case.id: case for _, case in sorted(cases, key=lambda pair: pair[0])}

    def follow(
        self, sightings: Sequence[Sighting], rerun: Collection[str], analyses: Collection[str]
    ) -> dict[int, str]:
        """Take in all that the stored `analyses` show, and return the cases' ids by their ranks.

        Only the cases of those that were `rerun` stop being new.
        """
        moment, earlier = now(), dict(self.tracked)
        pairs = _pairs(earlier, sightings)
        ids, wholes = _heirs(earlier, pairs), _wholes(earlier, pairs)
        for seen in sightings:
            whole = wholes.get(seen.rank)
            if not (id := ids.get(seen.rank)):
                ids[seen.rank] = self._add(seen, moment, whole)
            elif seen.analysis in rerun or earlier[id].status == "gone":
                was_part = whole is not None and earlier[whole].status != "gone"
                status, remark = _next_status(earlier[id], seen, was_part=was_part)
                self.tracked[id] = TrackedCase(status, earlier[id].first_seen, moment, seen, remark)
            else:
                self.tracked[id] = earlier[id]._replace(sighting=seen)
        for id in earlier.keys() - {*ids.values()}:
            if earlier[id].sighting.analysis in analyses:
                self.tracked[id] = earlier[id]._replace(status="gone", remark=None)
        self._apply_dismissals()
        self._forget_the_oldest()
        return ids

    def decide(self, id: str, action: Action, by: str, reason: str) -> None:
        tracked = self.tracked[id]
        # The latest decision holds, and the machine that made the last may have had a fast clock.
        seen, at = tracked.sighting, now(after=self.decisions[-1].at if self.decisions else None)
        self.decisions.append(CaseDecision(id, action, by, at, reason, seen.extent))
        if tracked.status != "gone":
            remark = reason if action == "returned" else None
            self.tracked[id] = tracked._replace(status=_STATUS_AFTER[action], remark=remark)

    def take_decisions(self, other: History) -> None:
        """Add those of the graph that a copy replaces, whose cases may go by other ids."""
        unknown = (other._latest.keys() & other.tracked.keys()) - self.tracked.keys()
        strangers = {id: other.tracked[id] for id in unknown}
        present = {each.sighting.rank: id for id, each in self._present()}
        pairs = _pairs(strangers, [self.tracked[id].sighting for id in present.values()])
        renamed = {id: present[rank] for rank, id in _heirs(strangers, pairs).items()}
        for id in strangers.keys() - renamed.keys():
            self.tracked[id] = strangers[id]._replace(status="gone")
        theirs = (each._replace(id=renamed.get(each.id, each.id)) for each in other.decisions)
        self.decisions = sorted({*self.decisions, *theirs}, key=lambda each: each.at)
        self._apply_dismissals()

    def _add(self, seen: Sighting, moment: str, whole: str | None) -> str:
        """Track a new case. If it has split off from a `whole` one, that has been seen already."""
        id = new_id(seen, self.tracked)
        self.tracked[id] = TrackedCase("new", moment, moment, seen)
        if whole:
            self.tracked[id] = TrackedCase("open", self.tracked[whole].first_seen, moment, seen)
            if dismissal := self.dismissals.get(whole):
                self.decisions.insert(self.decisions.index(dismissal), dismissal._replace(id=id))
        return id

    def _present(self) -> list[tuple[str, TrackedCase]]:
        return [(id, each) for id, each in self.tracked.items() if each.status != "gone"]

    def _apply_dismissals(self) -> None:
        """Hide the dismissed cases, but for those that have grown, and no others."""
        dismissals = self.dismissals
        for id, each in self._present():
            if not (old := dismissals.get(id)):
                if each.status == "dismissed":
                    self.tracked[id] = each._replace(status="open")
            elif cause := new_episode(old.extent, each.sighting) or growth(
                old.extent, each.sighting
            ):
                dismissal = f"{old.by} had dismissed it on {local_time(old.at)} ({old.reason})"
                self.decide(id, "returned", "gm", f"It came back, since {cause}. {dismissal}.")
            else:
                self.tracked[id] = each._replace(status="dismissed", remark=None)

    def _forget_the_oldest(self) -> None:
        decided = self._latest
        gone = [
            id for id, each in self.tracked.items() if each.status == "gone" and id not in decided
        ]
        gone.sort(key=lambda id: self.tracked[id].last_seen, reverse=True)
        for id in gone[MOST_GONE:]:
            del self.tracked[id]


def _next_status(old: TrackedCase, seen: Sighting, *, was_part: bool) -> tuple[Status, str | None]:
    before = old.sighting.extent
    if episode := new_episode(before, seen):
        return "back", f"It was known, but {episode}."
    if old.status == "gone" and not was_part:
        has_changed = seen.has_events_after(before) or growth(before, seen)
        if has_changed or (seen.surprise or 0) >= STRONG_SURPRISE:
            return "back", f"It was gone, and had last been seen on {local_time(old.last_seen)}."
    return "open", None


def _pairs(earlier: Mapping[str, TrackedCase], sightings: Sequence[Sighting]) -> Pairs:
    """List the candidates for each sighting's id from the best. A gone case is the last resort."""
    pairs = same_cases({id: each.sighting for id, each in earlier.items()}, sightings)
    return sorted(pairs, key=lambda pair: earlier[pair[0]].status == "gone")


def _heirs(earlier: Mapping[str, TrackedCase], pairs: Pairs) -> dict[int, str]:
    """Pass each id on to at most one sighting, and return the ids by those sightings' ranks."""
    ids: dict[int, str] = {}
    free = set(earlier)
    for id, seen in pairs:
        if id in free and seen.rank not in ids:
            ids[seen.rank] = id
            free.remove(id)
    for id, seen in pairs:  # an open case must not vanish into a dismissed one
        is_left = id in free and earlier[id].status in SHOWN
        if is_left and earlier[ids[seen.rank]].status == "dismissed":
            ids[seen.rank] = id
            free.remove(id)
    return ids


def _wholes(earlier: Mapping[str, TrackedCase], pairs: Pairs) -> dict[int, str]:
    """By rank, name the best of the earlier cases that had all that a sighting has."""
    return {seen.rank: id for id, seen in pairs[::-1] if is_part(earlier[id].sighting, seen)}

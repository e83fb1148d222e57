"""The history of a graph's cases: what became of each, and what users decided."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from graphminer.core.clock import now
from graphminer.core.words import local_time
from graphminer.report.history.matching import (
    CaseSize,
    Sighting,
    growth,
    is_part,
    new_id,
    same_cases,
)

Status = Literal["new", "back", "open", "dismissed", "gone", "unchecked"]
Action = Literal["dismissed", "undone", "returned"]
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
    is `unchecked` if its analysis has not run since a reload. `remark` says why a dismissed case
    came back.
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


class CaseDecision(NamedTuple):
    """A dismissal or its end, with the case's size and the log's last time at that moment."""

    id: str
    action: Action
    by: str
    at: str
    reason: str
    size: CaseSize
    log_end: float | None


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
        latest, cases = self._latest, []
        for id, (status, first_seen, last_seen, seen) in self.tracked.items():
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
                **_decided(latest.get(id)),
            )
            cases.append(((status == "gone", not is_checked, seen.rank, id), case))
        return {case.id: case for _, case in sorted(cases, key=lambda pair: pair[0])}

    def follow(
        self, sightings: Sequence[Sighting], rerun: Collection[str], analyses: Collection[str]
    ) -> dict[int, str]:
        """Take in all that the stored `analyses` show, and return the cases' ids by their ranks.

        Only the cases of those that were `rerun` stop being new.
        """
        moment, earlier = now(), dict(self.tracked)
        ids, wholes = _paired(earlier, sightings)
        for seen in sightings:
            if old := earlier.get(ids.get(seen.rank, "")):
                was_rerun, whole = seen.analysis in rerun, earlier.get(wholes.get(seen.rank, ""))
                was_part = whole is not None and whole.status != "gone"
                status = _next_status(old, seen, was_rerun=was_rerun, was_part=was_part)
                last_seen = moment if was_rerun else old.last_seen
                self.tracked[ids[seen.rank]] = TrackedCase(status, old.first_seen, last_seen, seen)
            else:
                ids[seen.rank] = self._add(seen, moment, wholes.get(seen.rank))
        for id in earlier.keys() - {*ids.values()}:
            if earlier[id].sighting.analysis in analyses:
                self.tracked[id] = earlier[id]._replace(status="gone")
        self._apply_dismissals()
        self._forget_the_oldest()
        return ids

    def decide(self, id: str, action: Action, by: str, reason: str) -> None:
        tracked = self.tracked[id]
        # The latest decision holds, and the machine that made the last may have had a fast clock.
        seen, at = tracked.sighting, now(after=self.decisions[-1].at if self.decisions else None)
        self.decisions.append(CaseDecision(id, action, by, at, reason, seen.size, seen.log_end))
        if tracked.status != "gone":
            self.tracked[id] = tracked._replace(status=_STATUS_AFTER[action])

    def take_decisions(self, other: History) -> None:
        """Add those of the graph that a copy replaces, whose cases may go by other ids."""
        unknown = (other._latest.keys() & other.tracked.keys()) - self.tracked.keys()
        strangers = {id: other.tracked[id] for id in unknown}
        present = {each.sighting.rank: id for id, each in self._present()}
        paired, _ = _paired(strangers, [self.tracked[id].sighting for id in present.values()])
        renamed = {id: present[rank] for rank, id in paired.items()}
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
            elif cause := growth(old.size, old.log_end, each.sighting):
                dismissal = f"{old.by} had dismissed it on {local_time(old.at)} ({old.reason})"
                self.decide(id, "returned", "gm", f"It came back, since {cause}. {dismissal}.")
            else:
                self.tracked[id] = each._replace(status="dismissed")

    def _forget_the_oldest(self) -> None:
        decided = self._latest
        gone = [
            id for id, each in self.tracked.items() if each.status == "gone" and id not in decided
        ]
        gone.sort(key=lambda id: self.tracked[id].last_seen, reverse=True)
        for id in gone[MOST_GONE:]:
            del self.tracked[id]


def _next_status(old: TrackedCase, seen: Sighting, *, was_rerun: bool, was_part: bool) -> Status:
    if old.status != "gone":
        return "open" if was_rerun else old.status
    size, log_end = old.sighting.size, old.sighting.log_end
    has_changed = seen.has_events_after(log_end) or growth(size, log_end, seen)
    is_strong = (seen.surprise or 0) >= STRONG_SURPRISE
    return "back" if not was_part and (has_changed or is_strong) else "open"


def _paired(
    earlier: Mapping[str, TrackedCase], sightings: Sequence[Sighting]
) -> tuple[dict[int, str], dict[int, str]]:
    """By rank, give sightings the ids of earlier cases, or else of those they split off from."""
    pairs = same_cases({id: each.sighting for id, each in earlier.items()}, sightings)
    pairs.sort(key=lambda pair: earlier[pair[0]].status == "gone")
    ids: dict[int, str] = {}
    taken: set[str] = set()
    for id, seen in pairs:
        if id not in taken and ids.setdefault(seen.rank, id) == id:
            taken.add(id)
    for id, seen in pairs:  # an open case must not vanish into a dismissed one
        is_left = id not in taken and earlier[id].status in SHOWN
        if is_left and earlier[ids[seen.rank]].status == "dismissed":
            ids[seen.rank] = id
            taken.add(id)
    parts = (pair for pair in reversed(pairs) if is_part(earlier[pair[0]].sighting, pair[1]))
    return ids, {seen.rank: id for id, seen in parts}


def _decided(latest: CaseDecision | None) -> dict[str, Any]:
    if latest and latest.action == "dismissed":
        return {"dismissed_by": latest.by, "dismissed_at": latest.at, "reason": latest.reason}
    return {"remark": latest.reason} if latest and latest.action == "returned" else {}

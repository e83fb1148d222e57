"""The history of a graph's cases: what became of each, and what users decided."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from graphminer.core.clock import now
from graphminer.core.words import local_time
from graphminer.report.history.matching import CaseSize, Sighting, growth, new_id, same_cases

Status = Literal["new", "back", "open", "dismissed", "gone", "unchecked"]
Action = Literal["dismissed", "undone", "returned"]
ADDED, SHOWN = ("new", "back"), ("new", "back", "open")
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
    log_end: float | None  # the time of the graph's last event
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
        moment, earlier, dismissals = now(), dict(self.tracked), self.dismissals
        ids, absorbed = _paired(earlier, sightings)
        for seen in sightings:
            id = ids.setdefault(seen.rank, new_id(seen, self.tracked))
            old = earlier.pop(id, None) or TrackedCase("new", moment, moment, seen)
            status = old.status
            if id in dismissals:
                status = "dismissed"
            elif status == "gone":
                status = "back"
            elif seen.analysis in rerun and id in self.tracked:
                status = "open"
            last_seen = moment if seen.analysis in rerun else old.last_seen
            self.tracked[id] = TrackedCase(status, old.first_seen, last_seen, seen)
        for id, old in earlier.items():
            if old.sighting.analysis in analyses:
                self.tracked[id] = old._replace(status="gone")
                if old.status in SHOWN and id in absorbed:  # it must not vanish into a hidden one
                    self._bring_back(absorbed[id], f"it took in the finding {id}")
        self._bring_back_the_grown()
        self._forget_the_oldest()
        return ids

    def decide(self, id: str, action: Action, by: str, reason: str) -> None:
        tracked = self.tracked[id]
        size = tracked.sighting.size
        self.decisions.append(CaseDecision(id, action, by, now(), reason, size, self.log_end))
        if tracked.status != "gone":
            after: dict[Action, Status] = {"dismissed": "dismissed", "returned": "back"}
            self.tracked[id] = tracked._replace(status=after.get(action, "open"))

    def take_decisions(self, other: History) -> None:
        """Add those of the graph that a copy replaces, whose cases may go by other ids."""
        decided = {each.id for each in other.decisions}
        strangers = {
            id: each for id, each in other.tracked.items() if id in decided - {*self.tracked}
        }
        present = {each.sighting.rank: id for id, each in self._present()}
        paired, _ = _paired(strangers, [self.tracked[id].sighting for id in present.values()])
        renamed = {id: present[rank] for rank, id in paired.items()}
        for id in strangers.keys() - renamed.keys():
            self.tracked[id] = strangers[id]._replace(status="gone")
        theirs = (each._replace(id=renamed.get(each.id, each.id)) for each in other.decisions)
        self.decisions = sorted({*self.decisions, *theirs}, key=lambda each: each.at)
        dismissals = self.dismissals
        for id, each in self._present():
            if (id in dismissals) != (each.status == "dismissed"):
                self.tracked[id] = each._replace(status="dismissed" if id in dismissals else "open")
        self._bring_back_the_grown()

    def _present(self) -> list[tuple[str, TrackedCase]]:
        return [(id, each) for id, each in self.tracked.items() if each.status != "gone"]

    def _bring_back_the_grown(self) -> None:
        for id, dismissal in self.dismissals.items():
            if (each := self.tracked.get(id)) and each.status == "dismissed":
                self._bring_back(id, growth(dismissal.size, dismissal.log_end, each.sighting))

    def _bring_back(self, id: str, cause: str | None) -> None:
        if cause and (old := self.dismissals.get(id)):
            dismissal = f"{old.by} had dismissed it on {local_time(old.at)} ({old.reason})"
            self.decide(id, "returned", "gm", f"It came back, since {cause}. {dismissal}.")

    def _forget_the_oldest(self) -> None:
        decided = self._latest
        gone = [
            id for id, each in self.tracked.items() if each.status == "gone" and id not in decided
        ]
        gone.sort(key=lambda id: self.tracked[id].last_seen, reverse=True)
        for id in gone[MOST_GONE:]:
            del self.tracked[id]


def _paired(
    earlier: Mapping[str, TrackedCase], sightings: Iterable[Sighting]
) -> tuple[dict[int, str], dict[str, str]]:
    """Give sightings the ids of earlier cases, by rank. Also say which case took in which other."""
    pairs = same_cases({id: each.sighting for id, each in earlier.items()}, list(sightings))
    ids: dict[int, str] = {}
    absorbed: dict[str, str] = {}
    taken = set()
    for id, seen in sorted(pairs, key=lambda pair: earlier[pair[0]].status == "gone"):
        if id not in taken and ids.setdefault(seen.rank, id) == id:
            taken.add(id)
        elif id not in taken:
            absorbed.setdefault(id, ids[seen.rank])
    return ids, absorbed


def _decided(latest: CaseDecision | None) -> dict[str, Any]:
    if latest and latest.action == "dismissed":
        return {"dismissed_by": latest.by, "dismissed_at": latest.at, "reason": latest.reason}
    return {"remark": latest.reason} if latest and latest.action == "returned" else {}

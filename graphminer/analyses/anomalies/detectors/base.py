"""What a detector declares and gives back: see docs/adding-a-detector.md."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, get_args

from graphminer.analyses.anomalies.detectors.fetched import FetchedPatterns, PatternEvents
from graphminer.analyses.anomalies.detectors.fetched import Member as Member
from graphminer.analyses.base import Run, option
from graphminer.analyses.surprise import LEAST_SURPRISE
from graphminer.core.queries import Name, Query, Relation, SqlFile
from graphminer.core.settings import Option, Settings
from graphminer.report.findings import Finding, Subject
from graphminer.report.findings.groups import MOST_DRAWN, drawing
from graphminer.report.view import RunView
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/patterns")
FETCHED_SQL = SqlFile("analyses/anomalies/detectors/fetched")
SAMPLED_EDGES = 50_000  # enough for medians and other quantiles
MAX_FINDINGS = 1000  # of a detector: more than anyone reads, in a few megabytes of summary.json
_MAD_TO_DEVIATION = 1.4826  # the ratio of the two in a normal distribution
# What a detector may need, and the field of `Facts` that tells whether a graph has it.
NEEDS = {"directions": "directed", "weights": "weighted", "times": "timed"}


class UnmetNeedError(Exception):
    """The graph cannot be tested for a pattern. The argument is what it lacks, as a noun."""


class Found(NamedTuple):
    """Each query gives rows in the shape that sql/analyses/anomalies/patterns.sql describes."""

    members: list[Query]
    summary: Mapping[str, Any] = {}
    evidence: Sequence[Query] = ()
    routine: Mapping[str, Query] = {}  # rows of id, partner (or NULL) and events, by reason


class Detector(Settings, ABC):
    """The fields of a subclass are its thresholds."""

    kind: ClassVar[str]
    noun: ClassVar[str]  # as in "No ring stands out"
    kinds: ClassVar[tuple[str, ...]] = ()  # of its patterns, if they are not all of its own kind
    position: ClassVar[int] = 1000  # in running order
    needs: ClassVar[tuple[str, ...]] = ()  # keys of NEEDS
    precedence: ClassVar[int]  # this and the next are those of its findings
    subject: ClassVar[Subject] = "nodes"
    # Its patterns that get a finding. On Spark, a statement for each of 100 takes half a minute.
    # A detector whose `describe` runs none can afford `MAX_FINDINGS`.
    max_findings: ClassVar[int] = 100
    empty_summary: ClassVar[Mapping[str, Any]] = {}  # its figures when it gives none
    # Each reason to set routine aside, and its words, as a noun in the plural.
    reasons: ClassVar[Mapping[str, str]] = {}

    min_surprise: float = option(LEAST_SURPRISE, "A pattern's surprise against chance.", above=0)

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        rules = {
            "a kind, with - between its words": "_" not in getattr(cls, "kind", "_"),
            "a noun and a precedence": hasattr(cls, "noun") and hasattr(cls, "precedence"),
            f"its needs as a tuple, from {list(NEEDS)}": NEEDS.keys() >= set(cls.needs),
            f"a subject from {get_args(Subject)}": cls.subject in get_args(Subject),
        }
        if broken := [rule for rule, holds in rules.items() if not holds]:
            raise TypeError(f"The detector {cls.__name__} must declare {broken[0]}.")

    @classmethod
    def key(cls, threshold: Option) -> str:
        return f"{cls.kind.replace('-', '_')}.{threshold.name}"

    @abstractmethod
    def detect(self, run: Run) -> Found: ...

    @staticmethod
    @abstractmethod
    def describe(pattern: "Pattern") -> Finding: ...

    @staticmethod
    def remark(summary: Mapping[str, Any]) -> str:
        """Return any sentence to add to the finding that says which patterns are absent."""
        return ""


@dataclass(frozen=True)
class Pattern:
    """A stored pattern, with up to 100 members at each place, in order of place."""

    view: RunView
    detector: type[Detector]
    members: list[Member]
    fetched: FetchedPatterns  # this one, and the detector's others
    is_drawn: bool  # whether its finding may be listed, and so needs a picture

    @property
    def first(self) -> Member:
        return self.members[0]

    @property
    def edges(self) -> Query:
        """The first member's edges. Those that are `in_pattern` end at a member of place 2."""
        fetched = self.fetched
        return FETCHED_SQL.edges_at(edges=fetched.edges, members=fetched.table, node=self.first)

    @property
    def evidence(self) -> PatternEvents:
        """Its first events and their totals, which cost no statement of its own."""
        return self.fetched.evidence.get(self.first.pattern, PatternEvents())

    @property
    def events(self) -> Query | None:
        """All its evidence, by label, if the detectors read events."""
        if not self.view.has("pattern_events"):
            return None
        events = self.view.table("pattern_events")
        return FETCHED_SQL.events_of(events=events, pattern=self.first.pattern)

    @property
    def flagged(self) -> list[Any]:
        """These are the labels of the members that it flags."""
        return list(dict.fromkeys(member.label for member in self.members if member.is_flagged))

    def at(self, place: int) -> list[Member]:
        return [member for member in self.members if member.place == place]

    def drawn(self, members: list[Member] | None = None, marked: int = 1) -> dict[str, Any]:
        """Draw some members, by default the first 40, and mark the first `marked` of them."""
        members = members or self.members[:MOST_DRAWN]
        labels = {member.id: member.label for member in members}
        ids = {member.id for member in members[:marked]}
        return drawing(self.view, self.view.graph.links if self.is_drawn else None, labels, ids)

    def finding(self, text: str, picture: dict[str, Any], **figures: Any) -> Finding:
        own = {name: getattr(self.first, name) for name in ("pattern", "observed", "expected")}
        return Finding(
            kind=self.first.kind,
            text=text,
            nodes=list(dict.fromkeys(member.label for member in self.members)),
            odd=True,
            surprise=self.first.surprise,
            precedence=self.detector.precedence,
            subject=self.detector.subject,
            flagged=self.flagged if self.detector.subject == "flagged" else (),
            pattern=self.first.pattern,
            period=self.evidence.period,
            figures=own | figures,
            drawing=picture if self.is_drawn else None,
        )


def sample_step(rows: int) -> int:
    """Return n, so that a sample of one in n of these rows is enough."""
    return rows // SAMPLED_EDGES + 1


def usual_amount(graph: GraphTables, edges: Relation, column: Name) -> tuple[float, float]:
    """Return the median of a column of the edges, and the robust deviation of its logarithms."""
    every = sample_step(graph.facts.edges)
    median, mad = graph.row(SQL.usual_amount(edges=edges, amount=column, every=every))
    if median is None:
        raise UnmetNeedError("weights above 0")
    return median, _MAD_TO_DEVIATION * mad

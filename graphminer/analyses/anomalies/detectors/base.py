"""What a detector declares and gives back: see docs/adding-a-detector.md."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, get_args

from graphminer.analyses.base import Run, option
from graphminer.analyses.surprise import LEAST_SURPRISE
from graphminer.core.queries import Name, Query, Relation, SqlFile
from graphminer.core.settings import Option, Settings
from graphminer.report.findings import Finding, Subject
from graphminer.report.findings.groups import MOST_DRAWN, drawing
from graphminer.report.view import RunView
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/patterns")
SAMPLED_EDGES = 50_000  # enough for medians and other quantiles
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
    empty_summary: ClassVar[Mapping[str, Any]] = {}  # its figures when it gives none
    # Each reason to set routine aside, and its words, with places for {count} and {events}.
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


class Member(NamedTuple):
    """A row of the table of patterns. `peers` counts the members that share its place."""

    pattern: int
    kind: str
    id: int
    label: Any
    role: str
    place: int
    peers: int
    observed: float
    expected: float
    surprise: float


@dataclass(frozen=True)
class Pattern:
    """A stored pattern, with up to 100 members at each place, in order of place."""

    view: RunView
    detector: type[Detector]
    members: list[Member]

    @property
    def first(self) -> Member:
        return self.members[0]

    @property
    def edges(self) -> Query:
        """The first member's edges. Those that are `in_pattern` end at a member of place 2."""
        graph, patterns = self.view.graph, self.view.table("patterns")
        return SQL.edges_at(
            edges=graph.edges, nodes=graph.nodes, patterns=patterns, node=self.first
        )

    @property
    def events(self) -> Query | None:
        """Its evidence, by label, if the detectors read events."""
        if not self.view.has("pattern_events"):
            return None
        return SQL.events_of(events=self.view.table("pattern_events"), pattern=self.first.pattern)

    def at(self, place: int) -> list[Member]:
        return [member for member in self.members if member.place == place]

    def drawn(self, members: list[Member] | None = None, marked: int = 1) -> dict[str, Any]:
        """Draw some members, by default the first 40, and mark the first `marked` of them."""
        members = members or self.members[:MOST_DRAWN]
        labels = {member.id: member.label for member in members}
        ids = {member.id for member in members[:marked]}
        return drawing(self.view, self.view.graph.links, labels, ids)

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
            figures=own | figures,
            drawing=picture,
        )


def usual_amount(graph: GraphTables, edges: Relation, column: Name) -> tuple[float, float]:
    """Return the median of a column of the edges, and the robust deviation of its logarithms."""
    every = graph.facts.edges // SAMPLED_EDGES + 1
    median, mad = graph.row(SQL.usual_amount(edges=edges, amount=column, every=every))
    if median is None:
        raise UnmetNeedError("weights above 0")
    return median, _MAD_TO_DEVIATION * mad

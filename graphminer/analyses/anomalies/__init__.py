"""Odd neighbourhoods and odd patterns: see the files of sql/analyses/anomalies/."""

from collections.abc import Mapping

from graphminer.analyses.anomalies import duplicates, oddball, patterns
from graphminer.analyses.anomalies.detectors import all_thresholds, declared, detect, log
from graphminer.analyses.base import PATTERNS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.core.settings import Names, Pairs, unknown
from graphminer.core.words import counted

SQL = SqlFile("analyses/anomalies/patterns")


class Anomalies(Analysis):
    """Find odd neighbourhoods (OddBall), and patterns such as rings and flows of money.

    A near-clique has far more links among its neighbours than is usual in this graph, and a
    near-star far fewer. A heavy vicinity has far more weight than its links suggest. In a dominant
    pair, one link holds most of that weight.

    In a ring, large and similar weights go round a cycle. In a burst, a node gains many partners at
    once. A dense block is two sets with far more links than their degrees explain. Light edges are
    amounts far below all others. In a flow, money is passed on soon after it arrives. In a wake-up,
    a node that was long silent pays out far more than it ever did.
    """

    name = "anomalies"
    position = 90
    purpose, blurb = PATTERNS, "what stands out"
    example = "gm anomalies payments.csv --eigenvalue"
    other_tables = (
        "anomaly_surprise",
        "flags",
        "patterns",
        "pattern_flags",
        "pattern_events",
        "routine",
    )

    eigenvalue: bool = option(
        False, "Add each egonet's eigenvalue, which finds dominant pairs. Slower.", in_analyze=True
    )
    threshold: float | None = option(
        None, "Give kinds from this score up, and rank by score, in place of surprise.", at_least=0
    )
    max_iterations: int = option(
        5000, "Give up on egonets' eigenvalues after this many steps.", at_least=1
    )
    patterns: bool = option(
        True, "Look for patterns, such as rings, bursts and flows.", in_analyze=True
    )
    detectors: Names | None = option(
        None, "Look only for these patterns, such as ring,burst.", in_analyze=True
    )
    thresholds: Pairs | None = option(
        None, "Change the detectors' thresholds, each by a key such as ring.max_length."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in self.detectors or ():
            if name not in declared():
                raise unknown("detector", name, list(declared()))
        # The run's record then has every threshold that was in force.
        object.__setattr__(self, "thresholds", all_thresholds(self.thresholds or {}))

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        egonets, extra = run.cached(oddball.egonets), dict[str, object]()
        if self.eigenvalue:
            egonets, extra["converged"] = oddball.with_eigenvalues(
                run, egonets, self.max_iterations
            )
        tested = egonets if self.eigenvalue else duplicates.taken_from(run, egonets)
        if copied := run.cached(duplicates.count):
            extra["duplicates"] = copied
        run.progress("judging egonets")
        services = log.services(run)
        judged = oddball.judge(graph, egonets, tested, services, self.eigenvalue, self.threshold)
        if self.detectors and not self.patterns:
            run.warn(f"no detector runs without {self.setting('patterns', True)}.")
        chosen = self.detectors if self.patterns else ()
        found = patterns.gather(run, detect(run, chosen, self.thresholds or {}))
        members = found.members

        by_score = self.threshold is not None
        anomalies = ResultTable(
            run.labelled(judged.rows),
            ranking=("-score",) if by_score else ("-surprise",),
            grouped_by="kind",
            ranked_with=None if by_score else "anomaly_surprise",
        )
        flags = SQL.flags(members=members, egonets=judged.rows, surprises=judged.surprises)
        return Outcome(
            {
                "anomalies": anomalies,
                "anomaly_surprise": ResultTable(
                    run.labelled(judged.surprises), ranking=("-surprise",)
                ),
                "flags": ResultTable(run.labelled(flags), ("node", "kind"), ("-surprise",), "kind"),
                **found.tables,
            },
            {"fits": judged.fits, "kinds": judged.kinds, **found.summary, **extra},
            _headline(judged.kinds, found.summary["patterns"]),
            displayed="flags" if members.rows else None,
        )


def _headline(kinds: Mapping[str, int], patterns: Mapping[str, int]) -> str:
    sentences = []
    if kinds:
        listing = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        sentences.append(f"{counted(sum(kinds.values()), 'odd node')}: {listing}.")
    if found := [f"{count:,} {kind}" for kind, count in patterns.items() if count]:
        sentences.append(f"{counted(sum(patterns.values()), 'odd pattern')}: {', '.join(found)}.")
    return " ".join(sentences) or "No node stands out."

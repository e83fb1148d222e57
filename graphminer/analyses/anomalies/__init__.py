"""Odd neighbourhoods and odd patterns: see the files of sql/analyses/anomalies/."""

from collections.abc import Mapping

from graphminer.analyses.anomalies import oddball
from graphminer.analyses.anomalies.patterns import Patterns
from graphminer.analyses.base import PATTERNS, Analysis, Outcome, ResultTable, Run, option
from graphminer.core.words import counted


class Anomalies(Analysis):
    """Find odd neighbourhoods (OddBall), rings, bursts, dense blocks and light edges.

    A near-clique has far more links among its neighbours than is usual in this graph, and a
    near-star far fewer. A heavy vicinity has far more weight than its links suggest. In a dominant
    pair, one link holds most of that weight.

    In a ring, large and similar weights go round a cycle. In a burst, a node gains many partners at
    once. A dense block is two sets with far more links than their degrees explain. Light edges are
    amounts far below all others.
    """

    name = "anomalies"
    position = 90
    purpose, blurb = PATTERNS, "what stands out"
    example = "gm anomalies payments.csv --eigenvalue"
    other_tables = "anomaly_surprise", "flags", "patterns"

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
        True, "Look for rings, bursts, dense blocks and light edges.", in_analyze=True
    )

    def compute(self, run: Run) -> Outcome:
        graph = run.graph
        egonets, extra = oddball.egonets(graph), {}
        if self.eigenvalue:
            egonets, extra["converged"] = oddball.with_eigenvalues(
                run, egonets, self.max_iterations
            )
        judged = oddball.judge(graph, egonets, self.eigenvalue, self.threshold)
        patterns = Patterns(run)
        if self.patterns:
            patterns.detect(egonets)

        by_score = self.threshold is not None
        anomalies = ResultTable(
            run.labelled(judged.rows),
            ranking=("-score",) if by_score else ("-surprise",),
            grouped_by="kind",
            ranked_with=None if by_score else "anomaly_surprise",
        )
        surprises = ResultTable(run.labelled(judged.surprises), ranking=("-surprise",))
        return Outcome(
            {"anomalies": anomalies, "anomaly_surprise": surprises}
            | patterns.tables(judged.rows, judged.surprises),
            {"fits": judged.fits, "kinds": judged.kinds, **patterns.summary, **extra},
            _headline(judged.kinds, patterns.counts),
            displayed="flags" if patterns.members.rows else None,
        )


def _headline(kinds: Mapping[str, int], patterns: Mapping[str, int]) -> str:
    sentences = []
    if kinds:
        listing = ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())
        sentences.append(f"{counted(sum(kinds.values()), 'odd node')}: {listing}.")
    if found := [f"{count:,} {kind}" for kind, count in patterns.items() if count]:
        sentences.append(f"{counted(sum(patterns.values()), 'odd pattern')}: {', '.join(found)}.")
    return " ".join(sentences) or "No node stands out."

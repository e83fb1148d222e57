"""GIM-V itself, with the user's own SQL for each of its operations."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from graphminer.analyses.base import PATTERNS, Analysis, Outcome, Output, Work, convergence
from graphminer.analyses.gimv.program import NAMES, Program, read_program
from graphminer.analyses.seeded import Seeded
from graphminer.core.errors import DatabaseError, InputError
from graphminer.core.queries import Query, SqlFile, Table
from graphminer.core.settings import option
from graphminer.core.words import counted

SQL = SqlFile("analyses/gimv/gimv")


@dataclass(frozen=True, kw_only=True)
class Gimv(Seeded, Analysis):
    """Run your own iteration over the graph.

    The program is a TOML file of SQL expressions. Each node starts at `init`. In a round, each
    edge carries `combine2` of its source's value, `combine_all` merges what a node receives, and
    `assign` gives its new value, until `stop` is true.
    """

    name = "gimv"
    position = 190
    purpose, blurb = PATTERNS, "your own iteration"
    example = "gm gimv pipes.csv --program data/programs/widest.toml --from a"
    by_default = False

    program: Path | None = option(None, "The program, a TOML file.", in_analyze=True)
    max_iterations: int = option(1000, "Give up after this many rounds.", at_least=1)

    def reason_to_skip(self) -> str | None:
        return None if self.program else "it needs --program, a TOML file of SQL expressions"

    def check_inputs(self) -> None:
        if self.program:
            uses = read_program(self.program).expressions.values()
            if not self.sources and any("is_source" in each.text for each in uses):
                raise InputError(f"{self.program} uses is_source. Name those nodes with --from.")

    def run(self, work: Work) -> Outcome:
        assert self.program
        graph, program = work.graph, read_program(self.program)
        seeds = self.seeds(work) if self.sources else None
        facts = graph.table(SQL.facts(graph=graph, seeds=seeds))
        entries = graph.table(SQL.entries(graph=graph, direction=program.direction))
        self._check_sql(work, program, facts, entries)

        with self._blaming("init"):
            state = graph.table(SQL.init(facts=facts, program=program))
        rounds, converged = 0, False
        while rounds < self.max_iterations and not converged:
            rounds += 1
            work.progress(f"round {rounds}")
            with self._blaming(f"round {rounds}"):
                state = graph.engine.table(_stages(program, state, entries)["assign"], graph.parts)
                converged = bool(work.row(SQL.stop(state=state, program=program))[0])
        if not converged:
            work.warn(
                f"stop is still false after {counted(rounds, 'round')}. Raise --max-iterations."
            )
        rows = SQL.result(state=state)
        return Outcome(
            {"gimv": Output(work.per_node(rows), ranking=("-value",))},
            {"iterations": rounds, "converged": converged},
            f"{convergence(converged, rounds, 'round')}.",
        )

    def _check_sql(self, work: Work, program: Program, facts: Table, entries: Table) -> None:
        """Have the database read one expression more each time, to tell which is wrong."""
        start = SQL.init(facts=facts, program=program)
        stop = SQL.stop(state=start, program=program)
        for key, query in {"init": start, **_stages(program, start, entries), "stop": stop}.items():
            with self._blaming(key, f" It can use {NAMES[key]}."):
                work.graph.engine.columns(query)

    @contextmanager
    def _blaming(self, place: str, hint: str = "") -> Iterator[None]:
        try:
            yield
        except DatabaseError as error:
            raise InputError(f"{self.program} fails in {place}. {error.with_flags}{hint}") from None


def _stages(program: Program, state: Query | Table, entries: Table) -> dict[str, Query]:
    messages = SQL.combine2(program=program, state=state, entries=entries)
    received = SQL.combine_all(program=program, messages=messages)
    assigned = SQL.assign(program=program, state=state, received=received)
    return {"combine2": messages, "combine_all": received, "assign": assigned}

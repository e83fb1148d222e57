"""A user's own iteration: see sql/analyses/gimv/gimv.sql."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from graphminer.analyses.base import PATTERNS, Analysis, Outcome, ResultTable, Run, SqlFile, option
from graphminer.analyses.degree import directed_degrees
from graphminer.analyses.gimv.program import NAMES, GimvProgram, read_program
from graphminer.analyses.seeded import Seeded
from graphminer.core.errors import DatabaseError, InputError, message_of
from graphminer.core.queries import Code, Name, Query, Relation, Table
from graphminer.core.words import convergence, counted
from graphminer.iterate import product
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/gimv/gimv")
_OVER = re.compile(r"\bOVER\b", re.IGNORECASE)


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
        if self.program:
            return None
        return f"it needs {self.setting('program')}, a TOML file of SQL expressions"

    def check_inputs(self) -> None:
        if self.program:
            uses = read_program(self.program).expressions.values()
            if not self.sources and any("is_source" in each.text for each in uses):
                sources = self.setting("sources")
                raise InputError(f"{self.program} uses is_source. Name those nodes with {sources}.")

    def compute(self, run: Run) -> Outcome:
        assert self.program
        graph, program = run.graph, read_program(self.program)
        seeds, degrees = self.start_nodes(run) if self.sources else None, directed_degrees(graph)
        facts = SQL.facts(nodes=graph.nodes, count=graph.facts.nodes, degrees=degrees, seeds=seeds)
        steps = _Steps(program, graph, graph.table(facts))
        for key, query in steps.one_more_expression_each().items():
            with self._blaming(key, f" It can use {NAMES[key]}."):
                graph.columns(query)

        with self._blaming("init"):
            state = graph.table(steps.start)
        rounds, converged = 0, False
        # A window must see all nodes, and a partition would show it only some.
        has_window = any(_OVER.search(each.text) for each in program.expressions.values())
        while rounds < self.max_iterations and not converged:
            rounds += 1
            run.progress(f"round {rounds}")
            with self._blaming(f"round {rounds}"):
                state = graph.table(steps.assign(state), parallel=not has_window)
                (converged,) = graph.row(steps.stop(state))
        if not converged:
            run.warn_of_limit(f"stop is still false after {counted(rounds, 'round')}.")
        return Outcome(
            {"gimv": ResultTable(run.labelled(SQL.result(state=state)), ranking=("-value",))},
            {"iterations": rounds, "converged": converged},
            f"{convergence(converged, rounds, 'round')}.",
        )

    @contextmanager
    def _blaming(self, place: str, hint: str = "") -> Iterator[None]:
        try:
            yield
        except DatabaseError as error:
            raise InputError(
                f"{self.program} fails in {place}. {message_of(error)}{hint}"
            ) from None


class _Steps:
    """A program's statements on one graph."""

    def __init__(self, program: GimvProgram, graph: GraphTables, facts: Table) -> None:
        self._code = program.expressions
        self._parameters = {Name(name): value for name, value in program.parameters.items()}
        # An undirected graph's edges carry values both ways.
        direction = program.direction if graph.facts.directed else "both"
        ways = {"forward": direction != "backward", "backward": direction != "forward"}
        self._entries = graph.table(SQL.entries(edges=graph.edges, **ways))
        self.start = SQL.init(facts=self._with_parameters(facts), expression=self._code["init"])

    def assign(self, state: Relation) -> Query:
        own, received = self._with_parameters(state), self._product(state)
        return SQL.assign(state=own, received=received, expression=self._code["assign"])

    def stop(self, state: Relation) -> Query:
        state = self._with_parameters(state)
        return SQL.stop(state=state, expression=self._code["stop"], parameters=self._parameters)

    def one_more_expression_each(self) -> dict[str, Query]:
        """Return queries such that the first to fail tells which expression is wrong."""
        return {
            "init": self.start,
            "combine2": self._product(self.start, Code("count(message)")),
            "combine_all": self._product(self.start),
            "assign": self.assign(self.start),
            "stop": self.stop(self.start),
        }

    def _product(self, state: Relation, combine_all: Code | None = None) -> Query:
        operations = self._code["combine2"], combine_all or self._code["combine_all"]
        constants = (name.text for name in self._parameters)
        return product([self._entries], [self._with_parameters(state)], *operations, constants)

    def _with_parameters(self, rows: Relation) -> Query:
        return SQL.with_parameters(rows=rows, parameters=self._parameters)

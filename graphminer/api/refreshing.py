"""A refresh makes the graph, its results and its findings in scratch tables, then stores them."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

from graphminer.api import stored_findings
from graphminer.api.drafts import store_draft
from graphminer.api.rereading import reread
from graphminer.api.rerunning import Reruns
from graphminer.api.results import Report
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import DatabaseError, InputError, message_of
from graphminer.core.messages import ref
from graphminer.core.queries import SqlFile
from graphminer.report.findings import Finding
from graphminer.report.history.cases import ADDED, SHOWN, Case
from graphminer.report.history.tables import read_history
from graphminer.store.catalog import EVENTS, HISTORY_TABLES
from graphminer.store.graph import LoadedGraph, StoredGraph, TemporaryGraph
from graphminer.store.reopening import finished_run
from graphminer.store.results import FinishedRun

SQL = SqlFile("store/results")
_OF_AN_EVENT = ("source", "target", "amount", "time")  # its key may be a mere row number
_HOW_TO_RELOAD = (
    f"To read the source as it is now, or with other options, load it again with "
    f"{ref(replace=True)}. That keeps the dismissals, and a refresh then reruns the analyses."
)
_NO_PASSWORD = "gm stores no password. For PostgreSQL, it takes one from PGPASSWORD or ~/.pgpass."


class Count(NamedTuple):
    """A changed row is both `added` and `removed`. Those two are None where they are not known."""

    before: int
    after: int
    added: int | None = None
    removed: int | None = None


@dataclass(frozen=True)
class Changes:
    """What `Graph.refresh` changed. `new` has the cases that it added, even if they are back.

    `report` is there if a folder was written.
    """

    rows: Count
    nodes: Count
    edges: Count
    new: list[Case]
    gone: list[Case]
    report: Report | None = None


class Refreshed(NamedTuple):
    changes: Changes
    finished: list[FinishedRun]
    findings: list[Finding]


@contextmanager
def locked_with_parent(graph: StoredGraph) -> Iterator[None]:
    """Lock the whole before its part, as making the part does."""
    with ExitStack() as stack:
        if parent := graph.entry.recipe.get("graph"):
            with refusing(graph):
                stack.enter_context(StoredGraph.open(graph.engine, parent).locked())
        stack.enter_context(graph.locked())
        yield


@contextmanager
def refusing(graph: LoadedGraph, for_input: str = "", for_database: str = "") -> Iterator[None]:
    """Say that nothing has changed, with any advice for each kind of error."""
    try:
        yield
    except (InputError, DatabaseError) as error:
        is_input = isinstance(error, InputError)
        kind, advice = (InputError, for_input) if is_input else (DatabaseError, for_database)
        problem = f"{graph.name} cannot be refreshed, and stays as it was. {message_of(error)}"
        raise kind(f"{problem} {advice}".strip()) from None


@contextmanager
def telling_news(graph: LoadedGraph, changes: Changes) -> Iterator[None]:
    """A failure after the refresh was stored must not swallow its news, which no retry repeats."""
    try:
        yield
    except BaseException:
        for case in changes.new:
            news = f"The refresh is stored, and {case.id} is {case.status}. {case.text}"
            graph.engine.listener.warn(news)
        raise


def refresh(
    graph: StoredGraph, reruns: Reruns, source_db: str | None, connection: ConnectionSettings
) -> Refreshed:
    """Needs `locked_with_parent`."""
    listener = graph.engine.listener
    may_need_password = "@" in (graph.entry.recipe.get("source_db") or "") and not source_db
    with refusing(graph, _HOW_TO_RELOAD, _NO_PASSWORD if may_need_password else ""):
        draft = reread(graph, source_db)
    reading = draft.entry.reading
    for warning in reading.marked(*reading.warnings):
        listener.warn(warning)
    with refusing(graph):
        before = stored_findings.with_current_findings(graph)
        history = {
            name: before.table(name) for name in HISTORY_TABLES if name in before.table_names()
        }
        entry = replace(draft.entry.after(graph.entry), tables=[*draft.entry.tables, *history])
        draft.update(entry, history)
        finished = reruns.run(draft, connection)
        findings = stored_findings.store_findings(draft, finished) if finished else []
        changes = _changes(before, draft)
    graph.renew(store_draft(draft, graph.entry))
    if not reruns.analyses:
        listener.warn(
            f"No analysis was run, so nothing was checked. See `gm analyze {graph.name}`."
        )
    return Refreshed(changes, _as_stored(graph, finished), findings)


def _as_stored(graph: StoredGraph, finished: Sequence[FinishedRun]) -> list[FinishedRun]:
    return [
        finished_run(graph, run.analysis, {name: each.table for name, each in run.tables.items()})
        for run in finished
    ]


def _changes(before: LoadedGraph, after: TemporaryGraph) -> Changes:
    old, new = before.entry, after.entry
    earlier = read_history(before).tracked
    shown = {id for id, each in earlier.items() if each.status in SHOWN}
    cases = read_history(after).cases(new.results).values()
    return Changes(
        Count(old.rows or 0, new.rows or 0, *_differences(before, after, EVENTS, _OF_AN_EVENT)),
        Count(old.facts.nodes, new.facts.nodes, *_differences(before, after, "nodes", ["node"])),
        Count(old.facts.edges, new.facts.edges),
        new=[each for each in cases if each.status in ADDED],
        gone=[each for each in cases if each.status == "gone" and each.id in shown],
    )


def _differences(
    before: LoadedGraph, after: LoadedGraph, table: str, columns: Sequence[str]
) -> list[int]:
    """Count the rows that a table has gained and lost, if the two can be compared."""
    if not all(table in graph.table_names() for graph in (before, after)):
        return []
    old, new, engine = before.table(table), after.table(table), after.engine
    if engine.columns(old) != engine.columns(new):
        return []
    return list(map(int, engine.row(SQL.differences(old=old, new=new, columns=columns))))

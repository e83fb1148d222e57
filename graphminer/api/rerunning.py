"""Runs a graph's stored analyses again, with the settings that they had."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from graphminer.analyses import declared
from graphminer.analyses.base import Analysis
from graphminer.analyses.run import RepeatedRun
from graphminer.api.running import run_all
from graphminer.api.stored import stored_runs
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import InputError, NotInGraph, UsageError, message_of
from graphminer.core.messages import ref
from graphminer.core.settings import unknown
from graphminer.store.graph import LoadedGraph
from graphminer.store.records import RunRecord
from graphminer.store.results import FinishedRun


class Reruns:
    """Making one checks the analyses' files, before the source is read. Needs the graph's lock."""

    def __init__(self, graph: LoadedGraph, skip: Collection[str]) -> None:
        self._stored, self._listener = graph.entry.results, graph.engine.listener
        for name in skip:
            if name not in declared():
                raise unknown("analysis", name, list(declared()))
        records = graph.entry.waiting | graph.entry.results
        self._runs: dict[str, list[Analysis]] = {}
        self._repeated: dict[str, RepeatedRun] = {}
        keeping = [name for name, kind in declared().items() if kind.stores_its_input]
        for run in stored_runs(graph, copy=False, only=keeping):
            tables = {name: each.table for name, each in run.tables.items()}
            self._repeated[run.analysis] = RepeatedRun(run.record, tables)
        for name, kind in declared().items():
            if name in records and name not in skip:
                with self._attempt(name):
                    self._runs[name] = _analyses(kind, records[name], name in self._repeated)

    @property
    def analyses(self) -> list[Analysis]:
        return [runs[-1] for runs in self._runs.values()]

    def run(self, draft: LoadedGraph, connection: ConnectionSettings) -> list[FinishedRun]:
        finished = []
        for name, runs in self._runs.items():
            with self._attempt(name):
                *_, latest = run_all(draft, runs, connection, self._repeated.get(name))
                finished.append(latest)
        return finished

    @contextmanager
    def _attempt(self, name: str) -> Iterator[None]:
        """A question about a node that has left the graph must not hold up the daily run."""
        try:
            yield
        except (InputError, UsageError) as error:
            problem = f"{name} cannot run again. {message_of(error)}"
            if name in self._stored and not isinstance(error, NotInGraph):
                raise InputError(f"{problem} To go on without it, add {ref(skip=name)}.") from None
            self._listener.warn(f"{problem} Its tables are left empty.")


def _analyses(kind: type[Analysis], record: RunRecord, has_input: bool) -> list[Analysis]:
    """List the runs that give a record's tables: those whose tables it kept, and then its own."""
    kept = list(record.kept_settings.values())
    settings = [each for at, each in enumerate(kept) if each not in kept[:at]]
    analyses = list(
        map(kind.from_values, [*settings, record.settings | _files(kind, record, has_input)])
    )
    for each in () if has_input else analyses:
        each.check_inputs()
    return analyses


def _files(kind: type[Analysis], record: RunRecord, has_input: bool) -> dict[str, Any]:
    """Find the files that it read, since the settings have their paths only as they were typed."""
    paths = (each.name for each in kind.options() if each.kind is Path)
    typed = {name: path for name in paths if (path := record.settings.get(name))}
    files = list(typed.values()) if record.inputs is None else record.inputs
    if "-" in typed.values() or len(files) != len(typed):
        if has_input:
            return dict.fromkeys(typed)
        raise InputError("It read standard input or data in memory. Run it on a file instead.")
    return dict(zip(typed, files, strict=True))

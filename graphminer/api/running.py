"""Chooses analyses, runs them on a graph, and publishes what they find."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from graphminer.analyses import declared, presentations
from graphminer.analyses.base import Analysis, Run
from graphminer.analyses.run import RepeatedRun
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import UsageError
from graphminer.core.messages import ref
from graphminer.core.queries import Table
from graphminer.core.settings import names_in, unknown
from graphminer.store.graph import LoadedGraph
from graphminer.store.records import RunRecord
from graphminer.store.reopening import finished_run, ordering_of
from graphminer.store.results import FinishedRun
from graphminer.store.tuning import Tuning


def run_all(
    graph: LoadedGraph,
    analyses: Sequence[Analysis],
    connection: ConnectionSettings,
    repeated: RepeatedRun | None = None,
) -> Iterator[FinishedRun]:
    """Check all the analyses against the graph, then run each. Needs the graph's lock."""
    tuning = _tuning(graph, connection)
    waiting = [(each, new_run(graph, each, tuning, repeated)) for each in analyses]
    for analysis, run in waiting:
        analysis.check_graph(run)
    while waiting:  # a run that is dropped frees its scratch tables
        yield _finish(graph, *waiting.pop(0))


def new_run(
    graph: LoadedGraph, analysis: Analysis, tuning: Tuning, repeated: RepeatedRun | None = None
) -> Run:
    from graphminer.store.load.node_lists import read_list  # it brings in NumPy

    def stored_table(name: str) -> Table | None:
        return graph.table(name) if name in graph.table_names() else None

    engine, entry = graph.engine, graph.entry
    given = graph.name, graph.tables, tuning, engine.listener, entry.reading, entry.events
    on_request = graph.events, lambda: graph.entry.results, partial(read_list, engine)
    return Run(analysis.name, analysis.setting, *given, *on_request, stored_table, repeated)


def _finish(graph: LoadedGraph, analysis: Analysis, run: Run) -> FinishedRun:
    started = time.perf_counter()
    run.progress("starting")
    outcome = analysis.compute(run)
    run.progress("storing")
    copies = {name: graph.tables.table(each.query) for name, each in outcome.tables.items()}
    seconds = round(time.perf_counter() - started, 3)
    kept = sorted(set(outcome.keeps).intersection(graph.tables_of(analysis.name)) - copies.keys())
    orderings = {name: ordering_of(graph, name) for name in kept}
    record = RunRecord(
        settings=analysis.as_json(),
        summary={"seconds": seconds, **outcome.summary, **run.plan_used},
        tables=list(copies),
        kept=kept,
        kept_settings=_settings_of(kept, graph.entry.results[analysis.name]) if kept else {},
        orderings=orderings | {name: each.ordering for name, each in outcome.tables.items()},
        headline=outcome.headline,
        warnings=list(run.warnings),
        shown=outcome.shown,
        displayed=outcome.displayed,
        rows_shown=outcome.rows_shown,
        inputs=analysis.input_files(),
        findings=None if presentations()[analysis.name].has_findings else [],
    )
    graph.publish(analysis.name, record, copies)
    graph.engine.listener.finished(analysis.name, outcome.headline, time.perf_counter() - started)
    return finished_run(graph, analysis.name, copies)


def _settings_of(tables: Iterable[str], earlier: RunRecord) -> dict[str, dict[str, Any]]:
    """Find the settings that made some tables of an earlier run, where those are known."""
    known = earlier.kept_settings | dict.fromkeys(earlier.tables, earlier.settings)
    return {name: known[name] for name in tables if name in known}


def _tuning(graph: LoadedGraph, connection: ConnectionSettings) -> Tuning:
    blocks = {"blocks": True, "join": False}.get(connection.plan)
    if not graph.tables.uses_arrays:
        if blocks and not graph.engine.is_tunable:
            raise UsageError("The plan 'blocks' needs PostgreSQL. Set plan to 'auto'.")
        if graph.engine.is_tunable and blocks is not False:
            say = graph.engine.listener.warn if blocks else graph.engine.listener.note
            memory = ref("memory")
            say(f"This graph's arrays would not fit within {memory}, so gm uses slower joins.")
        blocks = False
    stored = Tuning.from_json(graph.entry.tuning)
    return stored.overridden(blocks=blocks, parallel=connection.workers is not None)


def chosen_analyses(
    only: Iterable[str] | None,
    skip: Iterable[str],
    settings: Mapping[str, Mapping[str, Any]],
    also: Iterable[str] = (),
) -> tuple[list[Analysis], dict[str, str]]:
    """Return the analyses to run, checked, and a sentence for each that has to be skipped."""
    kinds = declared()
    settings = dict(zip(names_in(settings), settings.values(), strict=True))
    named = None if only is None else names_in(only)
    skipped, asked = names_in(skip), [*(named or ()), *names_in(also)]
    if named is not None and skipped:
        raise UsageError("Give the analyses to run, or those to skip, but not both.")
    if both := sorted({*asked} & {*skipped}):
        raise UsageError(
            f"{both[0]} is in both {ref('also')} and {ref('skip')}. Take it out of one."
        )
    for name in [*asked, *skipped, *settings]:
        if name not in kinds:
            raise unknown("analysis", name, list(kinds))

    analyses, skip_reasons = [], {}
    for name, kind in kinds.items():
        analysis = kind.from_values(settings.get(name, {}))
        if name in skipped or not (name in asked or (kind.by_default and named is None)):
            continue
        if reason := analysis.reason_to_skip():
            if name in asked:
                raise UsageError(f"{name} cannot run: {reason}.")
            skip_reasons[name] = f"{name} was skipped: {reason}."
        else:
            analysis.check_inputs()
            analyses.append(analysis)
    return analyses, skip_reasons


def idle_names(settings: Mapping[str, Mapping[str, Any]], chosen: Iterable[str]) -> list[str]:
    """Name the analyses that were given settings, but were not chosen to run."""
    given = names_in(name for name, values in settings.items() if values)
    return sorted(set(given).difference(chosen))

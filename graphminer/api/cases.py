"""Lists a graph's cases, and records what users decide about them. All need the graph's lock."""

import getpass
from collections.abc import Collection, Sequence
from difflib import get_close_matches

from graphminer.api.stored_findings import current_history, store_history
from graphminer.core.errors import InputError, UsageError
from graphminer.core.messages import ref
from graphminer.core.words import counted, local_time
from graphminer.report.history.cases import ADDED, SHOWN, Case
from graphminer.store.graph import LoadedGraph, StoredGraph


def listed_cases(graph: LoadedGraph, *, new: bool, everything: bool) -> list[Case]:
    if new and everything:
        raise UsageError(f"Give {ref(new=True)} or {ref(all=True)}, but not both.")
    cases, name = current_history(graph).cases(graph.entry.results).values(), graph.name
    if not (cases or graph.entry.results):
        raise InputError(f"The graph {name} has no stored result. Analyze it first.")
    if unchecked := sum(each.status == "unchecked" for each in cases):
        graph.engine.listener.warn(
            f"No analysis has checked {counted(unchecked, 'finding')} since {name} was last "
            f"loaded. `gm refresh {name}` does so."
        )
    return [each for each in cases if everything or each.status in (ADDED if new else SHOWN)]


def dismiss(
    graph: LoadedGraph, ids: Sequence[str], reason: str | None, by: str | None, *, undo: bool
) -> list[Case]:
    """Dismiss all of these cases, or end their dismissals, or else change none."""
    if not isinstance(graph, StoredGraph):
        raise UsageError(f"A dismissal has to be stored, so leave out {ref(store=False)}.")
    reason, by = _checked(reason, "reason"), _checked(by, "by") or _user()
    if not (reason or undo):
        raise UsageError(f"Say why the finding is dismissed, with {ref('reason', 'TEXT')}.")
    ids = list(dict.fromkeys(str(id).strip().lower() for id in ids))
    history = current_history(graph)
    for id in ids:
        check_known(graph, history.tracked, id)
        earlier = history.dismissals.get(id)
        if undo and not earlier:
            raise InputError(f"The finding {id} is not dismissed, so there is nothing to undo.")
        if earlier and not undo:
            graph.engine.listener.note(
                f"This takes the place of {earlier.by}'s dismissal of {id}, on "
                f"{local_time(earlier.at)}: {earlier.reason}"
            )
        history.decide(id, "undone" if undo else "dismissed", by, reason)
    store_history(graph, history)
    cases = history.cases(graph.entry.results)
    return [cases[id] for id in ids]


def check_known(graph: LoadedGraph, known: Collection[str], id: str) -> None:
    if id not in known:
        near = get_close_matches(id, list(known), n=1, cutoff=0.8)
        hint = f"Did you mean {near[0]}?" if near else f"`gm findings {graph.name}` lists the ids."
        raise InputError(f"The graph {graph.name} has no finding with the id {id!r}. {hint}")


def _checked(text: str | None, keyword: str) -> str:
    is_text = isinstance(text, str) and text.encode(errors="replace").decode() == text
    if text is not None and (not is_text or "\0" in text):
        raise UsageError(f"{ref(keyword)} must be plain text, not {text!r}.")
    return (text or "").strip()


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container may run as a user with no name
        return "unknown"

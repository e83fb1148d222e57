"""The keywords that say how to read a graph, and their checks."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

from graphminer.core.clock import Bound, checked_bound
from graphminer.core.errors import UsageError
from graphminer.core.messages import ref
from graphminer.core.settings import Data, InMemory, Option, is_data, unknown
from graphminer.engines.readable import unterminated
from graphminer.readers import SEPARATOR_NAMES, SEQUENCE_ROLES, ReadOptions
from graphminer.store.load.sources import LoadOptions, Projection

_MIN_WEIGHT = Option(None, "", at_least=0, name=ref("min_weight"), kind=float)


class LoadKeywords(TypedDict, total=False):
    """The keywords of the `load` methods. Each means what the flag of the same name does."""

    name: str | None
    replace: bool
    undirected: bool
    directed: bool
    unweighted: bool
    bipartite: bool | None
    nodes: str | os.PathLike[str] | Data | None
    node_table: str | None
    source: str | int | None
    target: str | int | None
    weight: str | int | None
    length: str | int | None
    time: str | int | None
    min_weight: float | None
    input_format: str | None
    delim: str | None
    encoding: str | None
    header: bool | None
    sheet: str | None
    skip_bad_lines: bool
    amount: str | int | None
    keep: str | Iterable[str | int] | None
    events: bool
    where: str | None
    since: Bound | None
    until: Bound | None
    split: str | int | None
    split_on: str | None
    sequence: str | int | None
    group: str | int | None
    order: str | int | None
    project: Mapping[str, Any] | None


def load_options(keywords: LoadKeywords) -> LoadOptions:
    """Check and convert all keywords but `node_table`, which needs a database."""
    known = list(LoadKeywords.__annotations__)
    for word in keywords:
        if word not in known:
            raise unknown("keyword", word, known)
    given: dict[str, Any] = dict(keywords)
    if given.get("directed") and given.get("undirected"):
        raise UsageError("A graph cannot be both directed and undirected. Give one of the two.")
    nodes: str | InMemory | None = None
    if is_data(given.get("nodes")):
        nodes = InMemory(given["nodes"], "nodes")
    elif given.get("nodes"):
        nodes = os.fspath(given["nodes"])
    if nodes and given.get("node_table"):
        raise UsageError(f"Give {ref('nodes')} or {ref('node_table')}, but not both.")
    given["min_weight"] = _MIN_WEIGHT.checked(given.get("min_weight"))
    if given["min_weight"] is not None and given.get("unweighted"):
        raise UsageError(f"{ref('min_weight')} needs weights. Leave out {ref(unweighted=True)}.")
    directed = True if given.get("directed") else False if given.get("undirected") else None
    given["keep"], given["where"] = _columns(given.get("keep")), _condition(given.get("where"))
    if not given.get("events", True) and (given["keep"] or given.get("amount") is not None):
        option = ref("keep" if given["keep"] else "amount")
        raise UsageError(f"{option} is for a log's events. Leave out {ref(events=False)}.")
    _check_reshaping(given)
    since, until = (
        None if given.get(word) is None else checked_bound(given[word], ref(word))
        for word in ("since", "until")
    )
    read = {word: value for word, value in given.items() if word in ReadOptions.__annotations__}
    options = LoadOptions(
        ReadOptions(**read), directed, nodes, since, until, _projection(given.get("project"))
    )
    if options.read.has_baskets:
        _check_baskets(options)
    return options


def _projection(given: object) -> Projection | None:
    if given is None:
        return None
    if not (isinstance(given, Mapping) and "onto" in given):
        raise UsageError("project takes the arguments of Graph.project, as in {'onto': 'left'}.")
    return Projection.from_values(given)


def _check_baskets(options: LoadOptions) -> None:
    given = options.as_keywords()
    others = [
        *options.read.columns,
        *(x for x in ("amount", "keep", "since", "until") if x in given),
    ]
    if others or options.read.bipartite is False:
        option = ref(others[0]) if others else ref(bipartite=False)
        raise UsageError(f"Each cell of a basket is an item, so leave out {option}.")


def _check_reshaping(given: dict[str, Any]) -> None:
    words = [word for word, value in given.items() if value is not None and value is not False]
    if "split_on" in words:
        if "split" not in words or not (given["split_on"] and isinstance(given["split_on"], str)):
            raise UsageError(f"{ref('split_on')} takes a text, and needs {ref('split', 'COLUMN')}.")
        given["split_on"] = SEPARATOR_NAMES.get(given["split_on"].lower(), given["split_on"])
    if not (missing := [word for word in SEQUENCE_ROLES if word not in words]):
        if others := [word for word in ("source", "target", "split", "bipartite") if word in words]:
            raise UsageError(f"{ref('sequence')} gives both ends, so leave out {ref(others[0])}.")
    elif len(missing) < len(SEQUENCE_ROLES):
        raise UsageError(
            f"A sequence needs {ref('sequence')} for its nodes, {ref('group')} to tell it from "
            f"the others, and {ref('order')} to sort its rows. Add {ref(missing[0], 'COLUMN')}."
        )


def _columns(given: str | Iterable[str | int] | None) -> tuple[str, ...]:
    columns = given if isinstance(given, Iterable) and not isinstance(given, str) else None
    if columns is None:
        columns = [] if given is None else map(str.strip, str(given).split(","))
    return tuple(filter(None, map(str, columns)))


def _condition(given: object) -> str | None:
    if given is None:
        return None
    if not (isinstance(given, str) and unterminated(given)):
        raise UsageError(f"{ref('where')} must be a condition in SQL, such as amount > 100.")
    return unterminated(given)

"""Which features a graph has, and what each is called."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from graphminer.analyses.base import Run, SqlFile
from graphminer.core.clock import unit_of
from graphminer.core.queries import Table
from graphminer.core.words import abridged
from graphminer.store.catalog import ATTRIBUTES
from graphminer.store.names import column_names
from graphminer.store.workspace import Column

SQL = SqlFile("analyses/features/features")
MOST_ATTRIBUTES = 50  # each number brings three columns, and nine terms to a model
_HOPS = {
    1: ("neighbor_mean_{}", "neighbours' mean {}"),
    2: ("two_hop_mean_{}", "mean {} two hops away"),
}
# No attribute takes one of these names, or the prefix gm_, which the SQL uses beside the features.
_RESERVED = ("id", "node", "source", "target")
FEWEST_SERIAL_NUMBERS = 30  # fewer integers may be close together and all different by chance
_COMPACT_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d")


@dataclass(frozen=True)
class Feature:
    name: str
    words: str
    has_gaps: bool = False  # even among the nodes that have a neighbour
    is_category: bool = False
    source: Column | Feature | None = None  # the attribute that it is, or what it is a mean of
    hops: int = 0

    @property
    def origin(self) -> Feature:
        """This is the node's own feature that it comes from."""
        return self.source.origin if isinstance(self.source, Feature) else self


# These come from the labels, so only `predict` has them.
OF_LABELS = [
    Feature("bad_share", "smoothed share of bad neighbours"),
    Feature("two_hop_bad_share", "smoothed share of bad nodes two hops away"),
    Feature("two_hop_bad_paths", "number of two-hop paths to bad nodes"),
]


def built_in(run: Run) -> list[Feature]:
    """List them in the order of the statement `own`."""
    directed, log = run.graph.facts.directed, run.event_facts
    words = {"degree": "degree"}
    if directed:
        words |= {"out_share": "outgoing share of edges", "reciprocity": "reciprocity"}
    words |= {"clustering": "clustering", "core": "core number", "pagerank": "PageRank"}
    features = [Feature(*pair) for pair in words.items()]
    if log:
        unit = "day" if log.clock.unit else "unit of time"
        features += [
            Feature("events", "number of events"),
            Feature("active_time", "active days" if log.clock.unit else "active time", True),
            Feature("event_rate", f"events for each active {unit}", True),
        ]
    if has_amounts(run):
        noun = "amount" if log else "weight"
        features += [
            Feature("total_amount", f"total {noun}"),
            Feature("mean_amount", f"average {noun}", True),
            Feature("max_amount", f"largest {noun}", True),
            Feature("amount_spread", f"spread of {noun}s", True),
            *([Feature("sent_share", f"sent share of the {noun}", True)] if directed else []),
        ]
    return features


def has_amounts(run: Run) -> bool:
    return run.event_facts.has_amounts if run.event_facts else run.graph.facts.weighted


def attributes(run: Run, taken: Sequence[Feature]) -> list[Feature]:
    if not (table := run.stored_table(ATTRIBUTES)):
        return []
    usable: list[Feature] = []
    unused = []
    for column in run.graph.columns(table)[1:]:
        kind = _kind_of(run, table, column) if len(usable) < MOST_ATTRIBUTES else "one too many"
        if kind in ("number", "category"):
            usable.append(Feature("", column.name, True, kind == "category", column))
        else:
            unused.append(f"{column.name} ({kind})")
    if unused:
        run.listener.note(f"These attributes are not among the features: {abridged(unused)}.")
    return list(_named(usable, [each.words for each in usable], taken))


def _kind_of(run: Run, table: Table, column: Column) -> str:
    from graphminer.readers import is_date, is_named_as_id_or_time, name_column

    if column.is_time or is_named_as_id_or_time(column.name):
        return "an id or a time"
    if name_column([column.name]) is not None:
        return "a name"
    if column.type.text.lower() == "boolean":
        return "number"
    is_number = column.kind in ("integer", "number")
    facts = SQL.attribute_facts(attributes=table, column=column, is_number=is_number)
    values, distinct, least, most = run.graph.row(facts)
    if distinct < 1:
        return "empty"
    if is_number:
        if least and _are_times(least, most):
            return "a time"
        is_dense = column.kind == "integer" and most - (least or 0) < 2 * values
        return "an id" if is_dense and distinct == values >= FEWEST_SERIAL_NUMBERS else "number"
    if is_date(least) and is_date(most):
        return "a time"
    return "category" if 2 * distinct <= values else "mostly unique"


def _are_times(least: float, most: float) -> bool:
    """Times since 1970 lie close together. Large sums of money do not."""
    are_dates = all(_COMPACT_DATE.fullmatch(f"{end:.9g}") for end in (least, most))
    return are_dates or bool(unit_of(least) and most < 2 * least)


def means(features: Sequence[Feature], hops: int, taken: Sequence[Feature]) -> list[Feature]:
    """List the features that are the neighbours' means of these."""
    name, words = _HOPS[hops]
    found = [
        replace(each, words=words.format(each.origin.words), source=each, hops=hops)
        for each in features
        if not each.is_category
    ]
    return list(_named(found, [name.format(each.origin.name) for each in found], taken))


def _named(
    features: Sequence[Feature], names: Sequence[str], taken: Sequence[Feature]
) -> Iterator[Feature]:
    beside = [*_RESERVED, *(each.name.casefold() for each in (*OF_LABELS, *taken))]
    plain = [f"_{name}" if name.lower().startswith("gm_") else name for name in names]
    for feature, name in zip(features, column_names(plain, beside), strict=True):
        yield replace(feature, name=name)

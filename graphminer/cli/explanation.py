"""Formats what `Graph.explain` gives, for people."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from graphminer.cli.findings import paragraphs
from graphminer.cli.tables import aligned
from graphminer.core.words import NODE_COLUMNS, counted, label_text, named, percent, visible
from graphminer.report.findings import from_json

# The wide table's name for a column, where people would call it otherwise.
_GROUP_TITLES = {"strong_components_component": "strong component"}
_WIDTH = 98
_TOP_SHARE = 0.1
_OF_A_LINK = ("weight", "count", "total", "first_time", "last_time")


def explanation_lines(found: Mapping[str, Any], graph: Mapping[str, Any]) -> list[str]:
    """`graph` is its summary."""
    lines = [visible(f"Node {_named(found)} of {found['graph']}")]
    for title, names, rows in _tables(found, graph["directed"]):
        if rows:
            table = aligned(names, rows, time_unit=graph.get("time_unit"))
            lines += ["", title, *(f"  {line}" for line in table)]
    if prediction := found.get("prediction"):
        lines += [
            "",
            "Likeness to the known bad nodes",
            *(f"  {x}".rstrip() for x in _likeness(prediction)),
        ]
    findings = [from_json(each | {"nodes": ()}) for each in found["findings"]]
    return lines + (paragraphs(findings, {}) or ["", "No finding names this node."])


def finding_lines(found: Mapping[str, Any], graph: Mapping[str, Any]) -> list[str]:
    finding, names = from_json(found["finding"]), found["names"]
    lines = [f"Finding {finding.id} of {found['graph']}", *paragraphs([finding], names)]
    noun = "event" if "events" in found else "edge"
    if rows := found[f"{noun}s"]:
        cells = [
            [named(_text(x), names) if name in NODE_COLUMNS else x for name, x in row.items()]
            for row in rows
        ]
        table = aligned(list(rows[0]), cells, time_unit=graph.get("time_unit"))
        some = "" if len(rows) == found["count"] else f"The largest {len(rows):,} of "
        lines += ["", f"{some}{counted(found['count'], noun)}", *(f"  {line}" for line in table)]
    return lines


def _tables(
    found: Mapping[str, Any], directed: bool
) -> Iterator[tuple[str, Sequence[str], list[Sequence[Any]]]]:
    attributes = found["attributes"].items()
    yield "Attributes", ("name", "value"), [(name, _text(value)) for name, value in attributes]
    yield (
        "Scores (rank 1 is the highest)",
        ("name", "value", "rank"),
        [
            (name, _figure(each["value"]), each["rank"] and f"{each['rank']:,} of {each['of']:,}")
            for name, each in found["scores"].items()
        ],
    )
    yield (
        "Groups",
        ("kind", "named after", "size"),
        [
            (_GROUP_TITLES.get(name, name), _text(each["id"]), counted(each["size"], "node"))
            for name, each in found["groups"].items()
        ],
    )
    for way in ("in", "out") if directed else ("out",):
        links = found["links"][way]
        names = [name for name in _OF_A_LINK if any(each.get(name) is not None for each in links)]
        rows: list[Sequence[Any]] = [(_named(each), *map(each.get, names)) for each in links]
        yield f"Heaviest links{f' {way}' if directed else ''}", ("node", *names), rows
    yield (
        "Neighbours that give it most PageRank",
        ("node", "gives", "share of its rank"),
        [
            (_named(each), each["gives"], percent(each["share"], 1))
            for each in found["pagerank_from"]
        ],
    )
    yield (
        "Flags",
        ("kind", "surprise"),
        [(each["kind"], round(each["surprise"])) for each in found["flags"]],
    )


def _likeness(found: Mapping[str, Any]) -> Iterator[str]:
    place = f"{found['rank']:,} of {found['of']:,}"
    yield f"Its score is {found['score']:z.2f}, which ranks {place} beside the unknown nodes."
    if found["known"]:
        yield "It is in the list, so the model has learnt from its label."
    yield from (visible(f"  - {reason}") for reason in found["reasons"].split("; ") if reason)
    yield from textwrap.wrap(found["headline"], _WIDTH)
    if lift := dict(found["lift"]).get(_TOP_SHARE):
        yield f"Bad nodes were {lift:.1f} times as common in the top {_TOP_SHARE:.0%} as overall."
    rows = [(each["description"], each["effect"], each["raised_by"]) for each in found["effects"]]
    yield from ["", *aligned(("what counts most", "effect", "raised by"), rows)] if rows else ()


def _named(node: Mapping[str, Any]) -> str:
    return label_text(node["node"]) + (f" ({node['name']})" if node["name"] else "")


def _text(value: Any) -> str:
    return "" if value is None else label_text(value)


def _figure(value: Any) -> str:
    if isinstance(value, float) and abs(value) < 1000:
        return f"{value:z.4g}"
    return f"{value:,.0f}" if isinstance(value, int | float) and abs(value) < 1e15 else str(value)

"""The record of an analysis's latest run, as the catalogue keeps it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from graphminer.core.messages import as_key, as_parts, from_parts, spelled

# What an earlier gm could leave stored, in no record.
_UNRECORDED = {
    "cliques": ["clique_list"],
    "components": ["components", "component_sizes", "strong_components", "strong_component_sizes"],
    "triangles": ["triangle_list"],
}


class Ordering(NamedTuple):
    """How a result table is sorted. In `ranking`, a leading minus puts the largest first."""

    order: Sequence[str] = ("node",)
    ranking: Sequence[str] = ()
    grouped_by: str | None = None
    ranked_with: str | None = None


@dataclass(frozen=True)
class RunRecord:
    """Format 1 stored only the fields that have no default."""

    settings: dict[str, Any]
    summary: dict[str, Any]
    tables: list[str]
    kept: list[str] = field(default_factory=list)  # tables of earlier runs that still hold
    kept_settings: dict[str, dict[str, Any]] = field(default_factory=dict)  # of those, by table
    orderings: dict[str, Ordering] = field(default_factory=dict)
    headline: str = "An earlier gm stored this result."
    warnings: list[str] = field(default_factory=list)
    shown: str | None = None  # these three are as in `Outcome`
    displayed: str | None = None
    rows_shown: int = 10
    inputs: list[str] | None = None  # the absolute paths of the files that it read, if known
    findings: list[dict[str, Any]] | None = None  # None until they are worked out

    @classmethod
    def from_json(cls, analysis: str, stored: Mapping[str, Any]) -> RunRecord:
        sizes = next((name for name in stored["tables"] if name.endswith("_sizes")), None)
        values = {"kept": _UNRECORDED.get(analysis, []), "shown": sizes, **stored}
        orderings = stored.get("orderings", {})
        values["orderings"] = {name: Ordering(*each) for name, each in orderings.items()}
        if "messages" in stored:
            values["headline"], *values["warnings"] = map(from_parts, stored["messages"])
        return cls(**{each.name: values[each.name] for each in fields(cls) if each.name in values})

    def as_json(self) -> dict[str, Any]:
        """The headline and warnings are text, and `messages` has them with their references."""
        stored = vars(self) | {
            "headline": spelled(self.headline, as_key),
            "warnings": [spelled(each, as_key) for each in self.warnings],
            "messages": [as_parts(each) for each in (self.headline, *self.warnings)],
        }
        return {key: value for key, value in stored.items() if value is not None or key == "shown"}

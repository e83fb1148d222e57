"""Vectors with a number for every node, and steps that make new ones."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from graphminer.core.queries import Code, Query, Relation, Table

if TYPE_CHECKING:
    from graphminer.store.forms import Forms, Matrix
    from graphminer.store.tuning import Way

# Smaller entries and factors count as 0, so that no product underflows: see sql/macros.sql.
NEGLIGIBLE = 1e-100


@dataclass(frozen=True, eq=False)
class Vector:
    table: Table
    number: int = 0  # where a table holds several


@dataclass(frozen=True)
class Product:
    """A matrix times a vector, in which each edge carries its source's entry to its target."""

    matrix: Matrix
    vector: Vector


@dataclass(frozen=True)
class Step:
    """A template's arguments, with each vector replaced by the SQL for one node's entry."""

    statement: Query
    inputs: dict[Code, Vector]  # by alias
    product: Product | None

    def query(self, layout: str, **more: Any) -> Query:
        return self.statement.with_arguments(layout=layout, **more)


class Space(ABC):
    """The vectors of one graph, laid out for one plan.

    A step's template extends `layout` and has two blocks:

    - `assign`: the new entry of the node `id`. It is left out for `measure`.
    - `measure`: sums over all nodes, separated by commas, in which `value` is the new entry.

    In both, a `Vector` argument stands for that node's entry, and so does a `Product`.
    """

    plan: str
    # How many vectors one step can take without strain.
    widest = 16

    def __init__(self, forms: Forms, way: Way) -> None:
        self._way = way
        self._parts = forms.parts if way.parallel else []
        self._forms = forms
        self._engine = forms.engine

    def step(self, query: Query) -> tuple[Vector, list[float]]:
        """The new vector, and the measures."""
        return self._step(self._prepare(query))

    def measure(self, query: Query) -> list[float]:
        """The measures of a template that assigns nothing."""
        return self._measure(self._prepare(query))

    @abstractmethod
    def vector(self, rows: Relation) -> Vector:
        """From rows of id and value. A node with no row has 0."""

    @abstractmethod
    def rows(self, **vectors: Vector) -> Query:
        """A row for every node: its id, and its entry in each vector."""

    @abstractmethod
    def _step(self, step: Step) -> tuple[Vector, list[float]]: ...

    @abstractmethod
    def _measure(self, step: Step) -> list[float]: ...

    @abstractmethod
    def _entry(self, alias: Code) -> Code:
        """The SQL for a node's entry in the input with this alias."""

    def _prepare(self, query: Query) -> Step:
        aliases: dict[Vector, Code] = {}
        products: list[Product] = []

        def written(value: Any) -> Any:
            match value:
                case Vector():
                    return self._entry(aliases.setdefault(value, Code(f"input{len(aliases)}")))
                case Product():
                    products.append(value)
                    return Code("received")
                case float() if abs(value) < NEGLIGIBLE:
                    return 0.0
            return value

        arguments = {name: _mapped(written, value) for name, value in query.arguments.items()}
        assert len(products) <= 1, "a step has at most one product"
        inputs = {alias: vector for vector, alias in aliases.items()}
        return Step(query.with_arguments(**arguments), inputs, products[0] if products else None)


def _mapped(change: Callable[[Any], Any], value: Any) -> Any:
    # Not a closure: one that calls itself is a cycle, which keeps scratch tables from being reused.
    if isinstance(value, list | tuple):
        return [_mapped(change, item) for item in value]
    return change(value)

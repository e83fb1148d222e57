"""Lists of nodes in memory: nodes, priors and seeds."""

from collections.abc import Mapping
from typing import Any

from graphminer.core.errors import InputError
from graphminer.core.settings import InMemory
from graphminer.readers.edgelist.arrow_blocks import arrow_cells, is_nested
from graphminer.readers.edgelist.cells import CellTable, RowSource
from graphminer.readers.frames.conversion import batch_of, batches_of, columns_of, is_a
from graphminer.readers.model import ReadOptions
from graphminer.readers.nodelists import ListKind


def node_values(given: InMemory) -> CellTable:
    """Read priors or seeds as the table that their file would be."""
    pairs = _pairs(given)
    rows = _whole(given.data if pairs is None else pairs, given)
    return arrow_cells(RowSource(str(given).capitalize()), iter([rows]), ReadOptions())[0]


def node_list(given: InMemory, kind: ListKind) -> Any:
    """Return a batch of the ids and then their attributes. A mapping gives those, or a name."""
    data: Any = given.data
    if pairs := _pairs(given):
        if any(isinstance(each, list | tuple) for _, each in pairs):
            raise InputError(
                f"In {given}, map each node to its {kind.value_name} or to a dictionary of "
                "attributes."
            )
        title = getattr(data, "name", None) or kind.value_name
        records = [each if isinstance(each, Mapping) else {title: each} for _, each in pairs]
        columns = columns_of(records).items()
        rows, node = batch_of([("node", [node for node, _ in pairs]), *columns]), 0
    else:
        rows = _whole(data if pairs is None else pairs, given)
        titles = rows.schema.names
        node = kind.id_column(["index" if title == "" else title for title in titles])
    if is_nested(rows.schema.field(node)):
        raise InputError(
            f"The ids in {given} are lists or records. Give one plain id for each node."
        )
    others = [at for at, name in enumerate(rows.schema.names) if at != node and name]
    return rows.select([node, *others])


def _pairs(given: InMemory) -> list[tuple[Any, Any]] | None:
    data: Any = given.data
    if not is_a(data, "pandas", "Series"):
        return list(data.items()) if isinstance(data, Mapping) else None
    index = data.index
    is_column = data.name is not None or list(index) == list(range(len(index)))
    has_row_numbers = is_column and index.name is None and index.dtype.kind in "iu"
    are_values = given.name == "priors" or (data.dtype.kind == "f" and given.name != "known")
    if has_row_numbers and not are_values:
        raise InputError(
            f"The ids in {given} may be the series' values or its index. Pass list(series) for "
            "the values, or series.to_dict() for the index."
        )
    return list(data.items())


def _whole(data: Any, given: InMemory) -> Any:
    if not (batches := list(batches_of(data, str(given).capitalize(), whole=True))):
        raise InputError(f"There are no nodes in {given}. Give some, or leave it out.")
    return batches[0]

"""Reads the weights, lengths and times of a table, and settles which of them can be used."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from graphminer.readers.edgelist.blocks import Block
from graphminer.readers.edgelist.delimited import Table
from graphminer.readers.model import Layout, Numbers, ReadOptions
from graphminer.readers.numbers import BadValue
from graphminer.readers.roles.chosen import Roles
from graphminer.readers.roles.measures import BY_POSITION, EPOCH_HIGH, EPOCH_LOW
from graphminer.readers.values import ValueReader

_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_REMEDIES = {
    "weight": "Correct it, or pass --unweighted to ignore weights.",
    "length": "Correct it, or leave out --length.",
    "time": "Write times as numbers, or as in 2024-01-31 12:00.",
}


class _NumberColumn:
    """One column, and what has been seen of it so far.

    A bad value stops the load only in a column that was asked for, or plainly is the weight.
    """

    def __init__(self, role: str, roles: Roles, table: Table, options: ReadOptions) -> None:
        self.role = role
        self.column = roles.measures[role]
        self.reader = ValueReader(role, self.column, commas_are_decimal=table.separator == ";")
        self.like_times = True
        self.flaw: str | None = None  # why the column cannot be used
        self._asked = roles.was_asked_for(role)
        self._is_needed = roles.is_needed(role)
        self._may_have_gaps = role == "time" and not (self._asked and options.skip_bad_lines)
        self._signed = role == "time" or (role == "weight" and options.min_weight is not None)

    def note_range(self, least: float, greatest: float) -> None:
        self.like_times &= bool(least >= EPOCH_LOW and greatest <= EPOCH_HIGH)

    def check(self, block: Block) -> object:
        """Raise what `read` would, but remember nothing of rows that may yet be skipped."""
        seen = self.like_times, self.flaw
        try:
            return self.read(block)
        finally:
            self.like_times, self.flaw = seen

    def read(self, block: Block) -> Numbers:
        if self.flaw and not self._is_needed:
            return np.zeros(len(block.lines))
        try:
            values = self._values(block)
        except BadValue as bad:
            self._fault(block, bad, self._is_needed, _REMEDIES[self.role])
            return np.zeros(len(block.lines))
        if not self._signed and self.flaw is None and values.min() < 0:
            bad_sign = BadValue(int(np.argmax(values < 0)), "is negative")
            self._fault(block, bad_sign, self._asked, self._remedy_for_signs())
        return values

    def _values(self, block: Block) -> Numbers:
        index = self.column.index
        try:
            if self.reader.reads_dates:
                return self.reader.parse(block.texts(index))
            values = block.numbers(index, self.reader.numbers)
        except BadValue:
            if not self._may_have_gaps:
                raise
            return self.reader.parse_with_gaps(block.texts(index))
        self.note_range(values.min(), values.max())
        return values

    def _remedy_for_signs(self) -> str:
        if self.role == "length":
            return _REMEDIES["length"]
        return "Correct it, leave out --weight, or drop such edges with --min-weight 0."

    def _fault(self, block: Block, bad: BadValue, stops: bool, remedy: str) -> None:
        problem = block.explain(self.column.index, self.role, bad)
        if stops:
            raise block.error(bad.index, f"{problem}. {remedy}") from None
        self.flaw = f"on {block.place(bad.index)}, {problem}"


class NumberColumns:
    def __init__(self, table: Table, roles: Roles, options: ReadOptions) -> None:
        self._table = table
        self._roles = roles
        self._columns = [_NumberColumn(role, roles, table, options) for role in roles.measures]

    @property
    def indexes(self) -> list[int]:
        """The columns that `read` gives, in order."""
        return [each.column.index for each in self._columns]

    @property
    def checks(self) -> list[Callable[[Block], object]]:
        return [each.check for each in self._columns]

    @property
    def has_dates(self) -> bool:
        return any(each.reader.reads_dates for each in self._columns)

    def note_ranges(self, ranges: Sequence[tuple[float, float]]) -> None:
        """Takes the place of `read` when an engine has read the file. No value is negative."""
        for each, (least, greatest) in zip(self._columns, ranges, strict=True):
            each.note_range(least, greatest)

    def read(self, block: Block) -> tuple[Numbers, ...]:
        return tuple(each.read(block) for each in self._columns)

    def conclude(self, layout: Layout) -> None:
        """Says which numbers are what, now that every value has been seen."""
        roles = self._roles
        kept = {each.role: each for each in self._columns}
        placed = {role for role in kept if roles.why(role) == BY_POSITION}
        for role, each in list(kept.items()):
            if each.flaw:
                is_expected = role == "weight" and role in placed
                remarks = layout.notes if is_expected else layout.warnings
                remarks.append(roles.leave_out(role, each.flaw))
                del kept[role]
        if "time" in placed & kept.keys() and not kept["time"].like_times:
            roles.leave_out("time", "not all of its values lie between 1e8 and 5e12")
            del kept["time"]
        if "weight" in placed & kept.keys() and kept["weight"].like_times:
            self._take_weight_as_time(kept, "time" not in kept or "time" in placed, layout)
        for role, each in kept.items():
            setattr(layout, role, self._columns.index(each))
            if role != "time":
                self._announce_decimal_mark(each, layout)

    def _take_weight_as_time(
        self, kept: dict[str, _NumberColumn], needs_time: bool, layout: Layout
    ) -> None:
        weight, why = kept.pop("weight"), "all its values lie between 1e8 and 5e12"
        if needs_time:
            kept["time"] = weight
            self._roles.reassign("weight", "time", why)
        else:
            self._roles.leave_out("weight", why)
        number = weight.column.index + 1
        layout.notes.append(
            f"Column {number} is taken as a time, not a weight, since {why}. "
            f"Pass --weight {number} if it is a weight."
        )

    def _announce_decimal_mark(self, each: _NumberColumn, layout: Layout) -> None:
        pointed = [value for value in each.column.values if "." in value]
        if each.reader.numbers.mark == ",":
            layout.notes.append(f"The {each.role}s are read with a decimal comma: 0,5 is one half.")
        # Where semicolons separate, the custom is that 1.234 is over a thousand.
        elif self._table.separator == ";" and pointed and all(map(_THOUSANDS.fullmatch, pointed)):
            layout.warnings.append(
                f"The point in {each.role}s such as 1.234 is read as a decimal point. "
                "If it marks thousands, save the file without it."
            )

"""Reads a table's weights, lengths, times and amounts, and settles which of them can be used."""

import numpy as np

from graphminer.core.messages import ref
from graphminer.readers.edgelist.blocks import Block
from graphminer.readers.edgelist.delimited import InputTable
from graphminer.readers.edgelist.direction import konect_header
from graphminer.readers.model import MEASURES, Layout, Numbers, ReadOptions
from graphminer.readers.numbers import DECIMAL_COMMA, DOUBTFUL_POINT, THOUSANDS, BadValue
from graphminer.readers.roles.chosen import Roles
from graphminer.readers.roles.measures import BY_POSITION, EPOCH_HIGH, EPOCH_LOW
from graphminer.readers.values import ValueReader

_REMEDIES = {
    "weight": f"Correct it, leave such rows out with {ref(skip_bad_lines=True)}, or pass "
    f"{ref(unweighted=True)}.",
    "length": f"Correct it, or leave out {ref('length')}.",
    "time": "Write times as numbers, or as in 2024-01-31 12:00.",
    "amount": f"Correct it, or choose another column with {ref('amount')}.",
}
_NEGATIVE_WEIGHT = (
    f"Correct it, leave out {ref('weight')}, or drop such edges with {ref(min_weight=0)}."
)


class NumberColumn:
    """Reads one column of numbers, and tracks whether it can be used.

    A bad value stops the load only in a column that was asked for, or plainly is the weight.
    """

    def __init__(self, role: str, roles: Roles, table: InputTable, options: ReadOptions) -> None:
        self.role = role
        self.column = roles.measures[role]
        self._has_semicolons = table.separator == ";"
        self.reader = ValueReader(role, roles, commas_are_decimal=self._has_semicolons)
        self.may_be_times = True
        # An unweighted KONECT file has a 1 in the weight's place, so that a time can follow it.
        konect = konect_header(table)
        is_unasked = role == "weight" and options.weight is None and options.min_weight is None
        self.is_filler = is_unasked and konect is not None and konect["weights"] == "unweighted"
        self.flaw: str | None = None  # why the column cannot be used
        self._asked = roles.was_asked_for(role)
        self._is_needed = roles.is_needed(role)
        skips_gaps = role == "time" and self._asked and options.skip_bad_lines
        is_optional = role in ("time", "amount")
        self._may_have_gaps = is_optional and not skips_gaps
        self._signed = is_optional or (role == "weight" and options.min_weight is not None)

    def note_range(self, least: float, greatest: float) -> None:
        self.may_be_times &= bool(least >= EPOCH_LOW and greatest <= EPOCH_HIGH)
        self.is_filler &= bool(least == greatest == 1)

    def check(self, block: Block) -> object:
        """Raise what `read` would, but remember nothing of rows that may yet be skipped."""
        seen = self.may_be_times, self.is_filler, self.flaw
        try:
            return self.read(block)
        finally:
            self.may_be_times, self.is_filler, self.flaw = seen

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
            remedy = _REMEDIES["length"] if self.role == "length" else _NEGATIVE_WEIGHT
            self._fault(block, bad_sign, self._asked, remedy)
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

    def _fault(self, block: Block, bad: BadValue, stops: bool, remedy: str) -> None:
        problem = block.explain(self.column.index, self.role, bad)
        if stops:
            raise block.error(bad.index, problem, remedy) from None
        self.flaw = f"on {block.place(bad.index)}, {problem}"

    def announce_decimal_mark(self, layout: Layout) -> None:
        pointed = [value for value in self.column.values if "." in value]
        if self.reader.numbers.mark == ",":
            layout.note(DECIMAL_COMMA.format(f"{self.role}s"))
        # Where semicolons separate, the custom is that 1.234 is over a thousand.
        elif self._has_semicolons and pointed and all(map(THOUSANDS.fullmatch, pointed)):
            layout.warn(DOUBTFUL_POINT.format(f"{self.role}s"))


def conclude_numbers(columns: list[NumberColumn], roles: Roles, layout: Layout) -> None:
    """Record in the layout which numbers are what, now that every value has been seen."""
    by_role = {each.role: each for each in columns}
    for each in columns:
        if each.flaw:
            roles.leave_out(each.role, each.flaw)
        elif each.is_filler:
            roles.leave_out(each.role, "it is always 1, and the file says that it is unweighted")
    placed = {role for role in roles.measures if roles.reasons[role] == BY_POSITION}
    if "time" in placed and not by_role["time"].may_be_times:
        roles.leave_out("time", "not all of its values lie between 1e8 and 5e12")
    if "weight" in placed and by_role["weight"].may_be_times:
        weight, why = by_role["weight"], "all its values lie between 1e8 and 5e12"
        if "time" not in roles.measures or "time" in placed:
            by_role["time"] = weight
            roles.reassign("weight", "time", why)
        else:
            roles.leave_out("weight", why)
        number = weight.column.index + 1
        layout.note(
            f"Column {number} is taken as a time, not a weight, since {why}. "
            f"Pass {ref(weight=number)} if it is a weight."
        )
    for role in roles.measures:
        if role in MEASURES:
            layout.measures[role] = columns.index(by_role[role])
        if role != "time":
            by_role[role].announce_decimal_mark(layout)

"""The number columns of an edge list: which is the weight, and which the time."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from graphminer.readers.columns import Columns
from graphminer.readers.dates import DateParser, is_date
from graphminer.readers.edgelist.blocks import Block
from graphminer.readers.edgelist.delimited import Table
from graphminer.readers.model import Numbers, ReadOptions
from graphminer.readers.numbers import BadValue, NumberParser, is_number

# From 1973 in seconds to 2128 in milliseconds.
_EPOCH_LOW, _EPOCH_HIGH = 1e8, 5e12
_THIRD, _FOURTH = 2, 3
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")


class Measure:
    """A column of numbers, and what has been seen of them so far."""

    def __init__(self, table: Table, column: int, asked: bool) -> None:
        self.column = column
        self._asked = asked
        self._parser = NumberParser(commas_are_decimal=table.separator == ";")
        self.like_times = True
        self.flaw: str | None = None  # why the column cannot be used

    @property
    def decimal_commas(self) -> bool:
        return self._parser.mark == ","

    def saw(self, least: float, greatest: float) -> None:
        self.like_times &= bool(least >= _EPOCH_LOW and greatest <= _EPOCH_HIGH)

    def check(self, block: Block) -> object:
        """Raise what `read` would, but remember nothing of rows that may yet be skipped."""
        seen = self.like_times, self.flaw
        try:
            return self.read(block)
        finally:
            self.like_times, self.flaw = seen

    def read(self, block: Block) -> Numbers:
        raise NotImplementedError

    def _numbers(self, block: Block) -> Numbers:
        values = block.numbers(self.column, self._parser)
        self.saw(values.min(), values.max())
        return values


class Weights(Measure):
    def read(self, block: Block) -> Numbers:
        try:
            values = self._numbers(block)
        except BadValue as bad:
            problem = block.explain(self.column, "weight", bad)
            raise block.error(
                bad.index, f"{problem}. Correct it, or pass --unweighted to ignore weights."
            ) from None
        if self.flaw is None and values.min() < 0:
            index = int(np.argmax(values < 0))
            problem = block.explain(self.column, "weight", BadValue(index, "is negative"))
            if self._asked:
                raise block.error(index, f"{problem}. Correct it, or leave out --weight.")
            self.flaw = f"on {block.place(index)}, {problem}"
        return values


class Times(Measure):
    """Most analyses need no time, so a bad one stops the load only under --time."""

    def __init__(self, table: Table, column: int, asked: bool) -> None:
        super().__init__(table, column, asked)
        self._dates = DateParser() if any(map(is_date, table.values(column))) else None

    @property
    def are_dates(self) -> bool:
        return self._dates is not None

    def read(self, block: Block) -> Numbers:
        try:
            if self.flaw is None and self._dates:
                return self._dates.parse(block.texts(self.column))
            if self.flaw is None:
                return self._numbers(block)
        except BadValue as bad:
            problem = block.explain(self.column, "time", bad)
            if self._asked:
                raise block.error(
                    bad.index, f"{problem}. Write times as numbers, or as in 2024-01-31 12:00."
                ) from None
            self.flaw = f"on {block.place(bad.index)}, {problem}"
        return np.zeros(len(block.lines))


class Measures:
    """Reads the candidates for weight and time, and in the end says what they were."""

    def __init__(
        self, table: Table, columns: Columns, options: ReadOptions, named: bool, konect: bool
    ) -> None:
        self._table = table
        weight, time = columns.weight, columns.time
        taken = (columns.source, columns.target, weight, time)
        free = [c for c in (_THIRD, _FOURTH) if not named and c < table.width and c not in taken]

        self._weight_is_guess = (
            weight is None
            and not options.unweighted
            and _THIRD in free
            and any(map(is_number, table.values(_THIRD)))
        )
        if self._weight_is_guess:
            weight = free.pop(0)
        elif weight is not None and options.weight is None and not _holds_weights(table, weight):
            weight = None

        if time is None and konect and _FOURTH in free:
            time = _FOURTH
        self._time_is_guess = time is None
        if self._time_is_guess:
            time = next((c for c in free if _look_like_times(table.values(c))), None)

        self._weights = (
            None if weight is None else Weights(table, weight, options.weight is not None)
        )
        self._times = None if time is None else Times(table, time, options.time is not None)
        self._read = [measure for measure in (self._weights, self._times) if measure]

    @property
    def columns(self) -> list[int]:
        """The columns that `read` gives, in order."""
        return [measure.column for measure in self._read]

    @property
    def checks(self) -> list[Callable[[Block], object]]:
        return [measure.check for measure in self._read]

    @property
    def has_dates(self) -> bool:
        return self._times is not None and self._times.are_dates

    def saw(self, ranges: Sequence[tuple[float, float]]) -> None:
        """Stands for `read`, where another program has read the columns and none is negative."""
        for measure, (least, greatest) in zip(self._read, ranges, strict=True):
            measure.saw(least, greatest)

    def read(self, block: Block) -> tuple[Numbers, ...]:
        return tuple(measure.read(block) for measure in self._read)

    def conclude(self) -> tuple[int | None, int | None]:
        """The columns of the weight and the time, now that every value has been seen."""
        notes, warnings = self._table.remarks.notes, self._table.remarks.warnings
        weight: Measure | None = self._weights
        time: Measure | None = self._times
        if time and time.flaw:
            warnings.append(f"Column {time.column + 1} is not used as the time: {time.flaw}.")
            time = None
        if time and self._time_is_guess and not time.like_times:
            time = None
        if weight and self._weight_is_guess and weight.like_times:
            if time is None or self._time_is_guess:
                time = weight
            notes.append(
                "Column 3 is taken as a time, not a weight, since all its values lie between "
                "1e8 and 5e12. Pass --weight 3 if it is a weight."
            )
            weight = None
        if weight and weight.flaw:
            (notes if self._weight_is_guess else warnings).append(
                f"Column {weight.column + 1} is not used as the weight: {weight.flaw}."
            )
            weight = None
        if weight and weight.decimal_commas:
            notes.append("The weights are read with a decimal comma: 0,5 is one half.")
        elif weight and _may_be_thousands(self._table, weight.column):
            warnings.append(
                "The point in weights such as 1.234 is read as a decimal point. "
                "If it marks thousands, save the file without it."
            )
        return weight.column if weight else None, time.column if time else None


def _look_like_times(values: list[str]) -> bool:
    if any(map(is_date, values)):
        return True
    try:
        numbers = NumberParser(commas_are_decimal=True).parse(values)
    except BadValue:
        return False
    return bool(values and numbers.min() >= _EPOCH_LOW and numbers.max() <= _EPOCH_HIGH)


def _holds_weights(table: Table, column: int) -> bool:
    """Spreadsheets have empty columns, and a `value` may well be a word. A `weight` may not."""
    values = table.values(column)
    called_weight = table.header and "weight" in table.header.fields[column].lower()
    return bool(values and (called_weight or any(map(is_number, values))))


def _may_be_thousands(table: Table, column: int) -> bool:
    """Where semicolons separate, the custom is that 1.234 is over a thousand."""
    pointed = [value for value in table.values(column) if "." in value]
    return table.separator == ";" and bool(pointed) and all(map(_THOUSANDS.fullmatch, pointed))

"""What speaks for and against two columns as the ends of the edges."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from graphminer.readers.roles import points
from graphminer.readers.roles import vocabulary as known
from graphminer.readers.roles.names import Pairing, pairing
from graphminer.readers.roles.points import Clue
from graphminer.readers.roles.sample import ENOUGH_ROWS, Kind, SampledColumn

# Counts, codes and the serial ids of two tables all start near 0, and so overlap by themselves.
_SMALL_NUMBERS = 1000
# In a chain or a tree, far more of the ids than this share are at both ends.
_SHARED_BY_RANGES = 0.2
_ROWS_FOR_EACH_SLIP = 20  # real tables have a few typing errors
# The shapes of an IP address and of an email address.
_ADDRESS = re.compile(r"9\.9\.9\.9|.+@.+")


class Overlap(Enum):
    """Says whether two columns have values in common."""

    NONE = auto()
    BY_CHANCE = auto()
    STRONG = auto()


@dataclass(frozen=True)
class ColumnPair:
    """Weighs two columns, in the table's order, as the ends of the edges."""

    first: SampledColumn
    second: SampledColumn

    def __iter__(self) -> Iterator[SampledColumn]:
        return iter((self.first, self.second))

    @property
    def title(self) -> str:
        return " and ".join(column.title for column in self.ends)

    @cached_property
    def names(self) -> Pairing | None:
        return pairing(self.first.name, self.second.name)

    @property
    def is_named_as_pair(self) -> bool:
        return self.names is not None and self.names.link is not points.ONE_WORD

    @property
    def ends(self) -> tuple[SampledColumn, SampledColumn]:
        """Return the source and the target."""
        if self.names and self.names.is_directed:
            reverse = self.names.reversed
        else:
            reverse = not self.parent and _plain_side(self.first) > _plain_side(self.second)
        return (self.second, self.first) if reverse else (self.first, self.second)

    @property
    def has_named_direction(self) -> bool:
        """Return whether the names say which end is the source, if only by numbering them."""
        is_told = self.names and (self.names.is_directed or self.names.link is points.NUMBERED)
        return bool(is_told or self.parent or any(map(_plain_side, self)))

    @property
    def is_span(self) -> bool:
        """Return whether a `from` and a `to` bound a time or a range."""
        markers = self.names.markers if self.names else ()
        if any(column.kind in (Kind.DATES, Kind.CLOCK_TIMES) for column in self):
            return "from" in markers or "start" in markers
        is_range = "start" in markers and all(column.is_numeric for column in self)
        is_ordered = self.overlap is Overlap.NONE or self._is_bare_range
        return is_range and self.second.index > 1 and is_ordered

    @property
    def may_be_range(self) -> bool:
        """Return whether the columns may be the first and last of some pages or positions."""
        if not self._is_ordered or self.second.index < 2 or self.first.is_named_as_id:
            return False
        is_unlinked = len(self.first.cells) >= ENOUGH_ROWS and self.shared < _SHARED_BY_RANGES
        noun = self.first.noun
        return noun in known.SCALES or (is_unlinked and noun not in known.THINGS)

    @cached_property
    def parent(self) -> SampledColumn | None:
        """Return the column that names another row of the table, by the key in the other column."""
        for key, parent in (self.first, self.second), (self.second, self.first):
            if parent.declared.refers_to_own == key.name:
                return parent
            if self._names_rows(key) and _is_named_as_parent(parent, key) and _is_tree(parent, key):
                return parent
        return None

    @cached_property
    def overlap(self) -> Overlap:
        one, other = self.first.counts, self.second.counts
        common = one.keys() & other.keys()
        if not common or len(common) < min(3, len(one) // 2, len(other) // 2):
            return Overlap.NONE
        if not (self.first.kind is self.second.kind is Kind.INTEGERS):
            return Overlap.STRONG if self.first.kind is self.second.kind else Overlap.BY_CHANCE
        if any(column.is_key and column.numbers_rows_by_name for column in self):
            return Overlap.BY_CHANCE
        # Two independent columns are sometimes equal in a row. The ends of an edge seldom are.
        expected = sum(one[value] * other[value] for value in common) / len(self.first.cells)
        alike = 2 * len(common) > max(len(one), len(other))
        if alike and expected >= 5 and self._equal_rows < expected / 10:
            return Overlap.STRONG
        small = min(abs(int(value)) for value in (*one, *other)) < _SMALL_NUMBERS
        span = max(abs(int(value)) for value in common) + 1
        dense = 10 * len(one) * len(other) > len(common) * span
        return Overlap.BY_CHANCE if small and dense else Overlap.STRONG

    @cached_property
    def evidence(self) -> list[Clue]:
        return [*self._of_keys(), *self._of_names(), *self._of_values(), *self._against()]

    @property
    def is_graph_by_itself(self) -> bool:
        """Return whether both names and values speak for the pair, and nothing against it."""
        is_backed = self.is_named_as_pair and self.overlap is Overlap.STRONG
        return is_backed and all(each.points > 0 for each in self.evidence)

    @property
    def looks_alike(self) -> bool:
        """Return whether the values have one shape, and if they are integers, one length."""
        one, other = self
        lengths = {max(map(len, column.counts), default=0) for column in self}
        return one.shape == other.shape and (one.shape != "9" or len(lengths) == 1)

    @cached_property
    def distinct(self) -> int:
        return len(self.first.counts.keys() | self.second.counts.keys())

    @property
    def shared(self) -> float:
        """Return the share of their distinct values that both columns have."""
        return len(self.first.counts.keys() & self.second.counts.keys()) / max(1, self.distinct)

    @cached_property
    def is_lookup(self) -> bool:
        """Return whether one column follows from the other, as a city's country does."""
        one, other = self.first.labels, self.second.labels
        return self.overlap is not Overlap.STRONG and any(
            _is_function(zip(keys, values, strict=True), least_repeats=5)
            for keys, values in ((one, other), (other, one))
        )

    def determines(self, other: "ColumnPair") -> bool:
        """Return whether the other pair only describes these ends, as names or cities do."""
        ends = (each for each in zip(self.ends, other.ends, strict=True) if each[0] is not each[1])
        rows = (row for mine, its in ends for row in zip(mine.labels, its.labels, strict=True))
        return _is_function(rows, least_repeats=min(5, len(self.first.cells) // 2))

    def is_renamed_in(self, other: "ColumnPair") -> bool:
        """Return whether the other pair has the names for these ids, as x_name for x_id."""
        return all(
            mine is theirs or (mine.is_named_as_id and theirs.words == (*mine.words[:-1], "name"))
            for mine, theirs in zip(self.ends, other.ends, strict=True)
        )

    @cached_property
    def _is_ordered(self) -> bool:
        """Return whether these are a start and an end, and hardly any end is before its start."""
        start, end = self.ends
        if not (start.has(known.RANGE_STARTS) and start.kind is end.kind is Kind.INTEGERS):
            return False
        rows = zip(start.labels, end.labels, strict=True)
        backward = sum(int(one) > int(other) for one, other in rows if one and other)
        return start.noun == end.noun and backward <= len(start.cells) // _ROWS_FOR_EACH_SLIP

    @property
    def _is_bare_range(self) -> bool:
        return [column.words for column in self] == [("start",), ("end",)] and self._is_ordered

    def _names_rows(self, key: SampledColumn) -> bool:
        return key.index == 0 or key.words[-1:] == ("id",) or self.overlap is not Overlap.NONE

    @cached_property
    def _equal_rows(self) -> int:
        rows = zip(self.first.labels, self.second.labels, strict=True)
        return sum(one == other != "" for one, other in rows)

    def _of_keys(self) -> Iterator[Clue]:
        one, other = self.first.declared, self.second.declared
        if parent := self.parent:
            is_declared = parent.declared.refers_to_own
            yield (points.OWN_FOREIGN_KEY if is_declared else points.PARENT).about(parent.title)
        elif one.refers_to and other.refers_to:
            tables = points.SAME_TABLE if one.refers_to == other.refers_to else points.TWO_TABLES
            yield tables.about(one.refers_to, other.refers_to)
        if one.key_columns == other.key_columns == 2:
            yield points.PRIMARY_KEY

    def _of_names(self) -> Iterator[Clue]:
        if self.names:
            yield self.names.link
        if self.first.holds_things and self.second.holds_things:
            yield points.IDS

    def _of_values(self) -> Iterator[Clue]:
        if all(_ADDRESS.fullmatch(column.shape) for column in self):
            yield points.ADDRESSES
        if self.overlap is not Overlap.NONE:
            yield points.SHARED if self.overlap is Overlap.STRONG else points.SHARED_BY_CHANCE
        elif self.first.shape == self.second.shape not in ("", "a"):
            yield points.ALIKE

    def _against(self) -> Iterator[Clue]:
        if attribute := next((column for column in self if column.is_attribute), None):
            yield points.ATTRIBUTE.about(attribute.title)
        if self._is_bare_range and self.first.index > 1:
            yield points.BARE_RANGE.about(self.title)
        if 2 * self._equal_rows > len(self.first.cells):
            yield points.EQUAL.about(self.title)
        if few := next((column for column in self if column.has_few_values), None):
            yield points.FEW_VALUES.about(few.title)
        keys = [column for column in self if column.is_key]
        # In a large graph, the first rows may well have a new source each.
        is_exempt = self.parent or (len(keys) == 1 and self.is_named_as_pair)
        if keys and not is_exempt and self.overlap is not Overlap.STRONG:
            yield points.KEY.about(keys[0].title)
        counts = all(column.kind is Kind.INTEGERS and not column.holds_things for column in self)
        if counts and self.first.noun and self.first.noun == self.second.noun:
            yield points.QUANTITIES.about(self.title)


def pair_of(*columns: SampledColumn) -> ColumnPair:
    return ColumnPair(*sorted(columns, key=lambda column: column.index))


def _plain_side(column: SampledColumn) -> int:
    """Return 1 for a name such as target_id, -1 for one such as source, and otherwise 0."""
    word = next(iter(column.words), "")
    return (word in known.PLAIN_TARGETS) - (word in known.PLAIN_SOURCES)


def _is_named_as_parent(parent: SampledColumn, key: SampledColumn) -> bool:
    is_person = parent.has(known.SUPERIORS) or "user" in known.KINDS.get(parent.noun, ())
    is_thing = key.noun in known.EVENTS or "user" not in known.KINDS.get(key.noun, ["user"])
    return parent.has(known.PARENTS) and not key.has(known.PARENTS) and not (is_person and is_thing)


def _is_tree(parent: SampledColumn, key: SampledColumn) -> bool:
    """Return whether the rows may be a hierarchy. A root may name itself, or be past the sample."""
    if not key.is_unique or parent.kind not in (key.kind, Kind.NOTHING):
        return False
    rows = zip(key.labels, parent.labels, strict=True)
    try:
        TopologicalSorter({row: {above} - {row, ""} for row, above in rows}).prepare()
    except CycleError:
        return False
    return True


def _is_function(rows: Iterable[tuple[str, str]], least_repeats: int) -> bool:
    """Return whether keys recur, and nearly always with the value that they had at first."""
    seen: dict[str, str] = {}
    repeats = conflicts = 0
    for key, value in rows:
        if key and value:
            repeats += key in seen
            conflicts += seen.setdefault(key, value) != value
    return repeats >= max(1, least_repeats) and conflicts <= repeats // _ROWS_FOR_EACH_SLIP

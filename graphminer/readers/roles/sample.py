"""The first rows of a table, column by column, and what each column is by itself.

Values are texts, as a CSV file would have them, so the same rows give the same evidence whether
they come from a file or a database.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import groupby, islice, pairwise

from graphminer.readers.dates import is_compact_date, is_date
from graphminer.readers.io.source import shown
from graphminer.readers.numbers import is_number
from graphminer.readers.roles import vocabulary as known
from graphminer.readers.roles.names import ROW_NUMBERS, words

SAMPLE_ROWS = 1000
# How programs and people write that a value is missing, in lower case.
NULL_WORDS = ("null", "none", "nan", "na", "n/a", "<na>", "nat", "nil", "\\n", "(null)", "-", "?")

# With fewer rows, a column may be unique or constant by chance.
ENOUGH_ROWS = 10
_FEW_VALUES = 12
_ROWS_FOR_EACH_CODE = 4  # the ids of a small graph recur less often
_TESTED_VALUES = 50
# A data frame writes 7 as 7.0 as soon as its column has a gap.
_WHOLE = re.compile(r"([+-]?[0-9]{1,30})(\.0+)?")
# Codes that are numbers by accident: 1e3, or 0704.0001 at arXiv.
_CODE = re.compile(r"[0-9A-Za-z]+|[0-9]{2}(0[1-9]|1[0-2])\.[0-9]{4,5}")
_MONEY = re.compile(r"-?[$€£¥] ?-?[0-9][0-9.,]*|-?[0-9][0-9.,]* ?[$€£¥%]")
_CLOCK = re.compile(r"([0-9]+ days?,? )?[0-9]{1,3}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?( ?[AaPp][Mm])?")
_NESTED = re.compile(r"\[\.\.\.\]|\{[^{}]*\}|\{.*[:,].*\}|\[.*,.*\]", re.DOTALL)
_TRUTHS = ({"true", "false"}, {"yes", "no"})


class Kind(Enum):
    """Says what a column holds, in words that follow "it holds"."""

    NOTHING = "nothing"
    INTEGERS = "whole numbers"
    DECIMALS = "decimal numbers"
    DATES = "dates"
    CLOCK_TIMES = "times of day"
    TRUTHS = "true and false"
    NESTED = "lists or records"
    TEXT = "text"


_TEXTS_THAT_ARE_NO_LABELS: dict[Kind, Callable[[str], object]] = {
    Kind.DATES: is_date,
    Kind.CLOCK_TIMES: _CLOCK.fullmatch,
    Kind.NESTED: _NESTED.fullmatch,
}


@dataclass(frozen=True)
class Declared:
    """Holds what a database declares of a column."""

    is_time: bool = False
    key_columns: int = 0  # how many columns the primary key has, if this is one of them
    refers_to: str | None = None  # the table of its foreign key
    refers_to_own: str | None = None  # the column of that key, if it is in the same table
    is_quantity: bool = False  # money or an interval, which is sampled as a number
    is_number: bool | None = None  # None where no database holds the column
    is_readable: bool = True
    id_type: str | None = None  # text or uuid, if it is either: ids of others go by their values


@dataclass(frozen=True, eq=False)
class SampledColumn:
    """Holds a column's first cells. A missing name or value is ""."""

    index: int
    name: str
    cells: Sequence[str]
    declared: Declared = Declared()

    @property
    def title(self) -> str:
        if not self.name:
            return f"column {self.index + 1}"
        return self.name if self.name.isprintable() and len(self.name) <= 60 else shown(self.name)

    @property
    def subject(self) -> str:
        """This is how a sentence about it starts."""
        return f"The column {self.title}" if self.name else self.title.capitalize()

    @property
    def sql_name(self) -> str:
        """This is what a condition calls it, and its name if it is kept."""
        return self.name or f"column{self.index + 1}"

    @property
    def words(self) -> tuple[str, ...]:
        return words(self.name)

    @cached_property
    def values(self) -> list[str]:
        return list(filter(None, self.cells))

    @property
    def may_have_values(self) -> bool:
        """Return whether the sample has a value, or more rows follow."""
        goes_on = len(self.cells) >= SAMPLE_ROWS - 1 and self.declared.is_readable
        return bool(self.values) or goes_on

    @property
    def example(self) -> str:
        return next(iter(self.values), "")

    @cached_property
    def labels(self) -> list[str]:
        """Normalise the cells for comparing: a missing value is empty, and 7.0 is 7."""
        same = {cell: _comparable(cell) for cell in set(self.cells)}
        return [same[cell] for cell in self.cells]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(filter(None, self.labels))

    @cached_property
    def kind(self) -> Kind:
        if self.declared.is_time:
            return Kind.DATES
        if not self.counts:
            return Kind.NOTHING
        if all(map(_WHOLE.fullmatch, self.counts)):
            may_be_dates = self.has(known.TIMES) or (self.index > 1 and not self.is_named_as_id)
            compact = may_be_dates and all(map(is_compact_date, self.counts))
            return Kind.DATES if compact and not self.has(known.QUANTITIES) else Kind.INTEGERS
        if all(is_number(value) or _MONEY.fullmatch(value) for value in self.counts):
            return Kind.TEXT if all(map(_CODE.fullmatch, self.counts)) else Kind.DECIMALS
        for kind, test in _TEXTS_THAT_ARE_NO_LABELS.items():
            if self._mostly(test):
                return kind
        folded = {value.lower() for value in self.counts}
        return Kind.TRUTHS if any(folded <= truths for truths in _TRUTHS) else Kind.TEXT

    @property
    def is_numeric(self) -> bool:
        return self.kind in (Kind.INTEGERS, Kind.DECIMALS)

    def has(self, vocabulary: frozenset[str]) -> bool:
        """Return whether a word of the name is in a vocabulary."""
        return not vocabulary.isdisjoint(self.words)

    @cached_property
    def noun(self) -> str:
        """Return the thing that the name is about: `author` in post_author_id."""
        markers = known.IDS | known.FROM_WORDS | known.TO_WORDS | {"name"}
        nouns = [word for word in self.words if word not in markers and not word.isdigit()]
        return next((word for word in reversed(nouns) if len(word) > 1), "")

    @cached_property
    def is_named_as_id(self) -> bool:
        # At the start, `num` counts something, as in num_calls.
        return "id" in self.words or not known.IDS.isdisjoint(self.words[1:])

    @cached_property
    def holds_things(self) -> bool:
        """Return whether the name or a foreign key says that the values stand for things."""
        noun = self.noun
        is_party = not noun and self.has(known.FROM_WORDS | known.TO_WORDS)
        is_thing = noun in known.THINGS
        return bool(self.declared.refers_to) or self.is_named_as_id or is_party or is_thing

    @cached_property
    def why_no_end(self) -> str | None:
        """Say why the column cannot hold nodes, if it cannot, as in `holds ports`."""
        if not self.declared.is_readable:
            return "cannot be read"
        if self.declared.is_quantity:
            return "holds quantities"
        if self.declared.refers_to or not self.cells:
            return None
        if self.kind is Kind.NOTHING:
            return None if self.has(known.PARENTS) else "is empty"
        if self.kind is Kind.INTEGERS and self.words[-2:] in known.SHORT_PORTS:
            return "holds ports"
        if self.kind is Kind.TEXT or (self.is_numeric and self.is_named_as_id):
            return None
        if self.kind is not Kind.INTEGERS:
            return f"holds {self.kind.value}"
        if self.noun in known.KINDS or self.noun in known.NODES:
            return None
        if self.has(known.QUANTITIES):
            return "holds quantities"
        return "holds times" if self.has(known.TIMES) else None

    @cached_property
    def is_unique(self) -> bool:
        return len(self.counts) == len(self.cells) > 1

    @cached_property
    def is_key(self) -> bool:
        """Return whether the column tells rows apart, rather than naming things that recur."""
        if self.declared.key_columns == 1:
            return True
        is_enough = len(self.cells) >= ENOUGH_ROWS or self.words == ("id",)
        return self.is_unique and (is_enough or (self.counts_up and self.index == 0))

    @cached_property
    def counts_up(self) -> bool:
        return self.kind is Kind.INTEGERS and all(
            after and before and int(after) == int(before) + 1
            for before, after in pairwise(self.labels)
        )

    @property
    def numbers_rows_by_name(self) -> bool:
        """Return whether the column is declared as the rows' id, or is named and placed like it."""
        is_first_id = self.index == 0 and self.is_named_as_id
        return self.declared.key_columns == 1 or self.words == ("id",) or is_first_id

    @cached_property
    def _is_grouped(self) -> bool:
        """Return whether equal values stand together, as the sources of a sorted table do."""
        return len(list(groupby(self.labels))) == len(self.counts)

    @property
    def is_code(self) -> bool:
        """Return whether the column sorts rows into kinds: by its name, or as words that recur."""
        is_few = len(self.counts) <= min(_FEW_VALUES, len(self.cells) / _ROWS_FOR_EACH_CODE)
        is_shuffled = self.kind is Kind.TEXT and not (self._is_grouped or self.holds_things)
        return self.is_attribute or (is_few and is_shuffled)

    @cached_property
    def has_few_values(self) -> bool:
        distinct, rows = len(self.counts), len(self.cells)
        if self.holds_things and self._is_grouped and distinct > 1:
            return False
        return (distinct == 1 and rows > 1) or (distinct <= _FEW_VALUES and rows >= 10 * distinct)

    @cached_property
    def is_attribute(self) -> bool:
        """Return whether the column describes a row: by its name, or as sentences."""
        # A port is a number in a network, and a place in shipping.
        is_port = (
            self.kind is Kind.INTEGERS and self.noun.endswith("port") and "air" not in self.noun
        )
        is_prose = self.kind is Kind.TEXT and self._mostly(lambda value: value.count(" ") > 5)
        is_audit = "by" in self.words and self.has(known.AUDITS)
        is_named_so = self.noun in known.ATTRIBUTES or (is_port and not self.holds_things)
        return is_named_so or is_audit or is_prose

    @property
    def why_unused(self) -> str:
        if self.why_no_end:
            return f"it {self.why_no_end}"
        if self.is_key:
            return "it is a key: no value recurs"
        if self.is_attribute or self.has_few_values:
            return "it describes the rows"
        return "other columns are the likelier ends"

    @cached_property
    def shape(self) -> str:
        """Return the values' commonest pattern: `a9` for C1231, `9.9.9.9` for an IP address."""
        forms = Counter(map(shape_of, islice(self.counts, _TESTED_VALUES)))
        return forms.most_common(1)[0][0] if forms else ""

    def _mostly(self, test: Callable[[str], object]) -> bool:
        tested = list(islice(self.counts, _TESTED_VALUES))
        return sum(bool(test(value)) for value in tested) >= 0.8 * len(tested)


@dataclass(frozen=True)
class Sample:
    place: str  # the file or table, for messages
    columns: Sequence[SampledColumn]
    # Whether the third column is a weight and the fourth a time, if no name says otherwise.
    by_position: bool = False
    fourth_is_time: bool = False  # whatever its numbers, as in KONECT's files

    @cached_property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @cached_property
    def is_named(self) -> bool:
        return any(self.names)

    def is_index(self, column: SampledColumn) -> bool:
        """Return whether a column is a data frame's row numbers: unnamed among named ones."""
        return self.is_named and len(self.columns) > 2 and bool(ROW_NUMBERS.fullmatch(column.name))


def sample_of(
    place: str,
    names: Sequence[str],
    rows: Sequence[Sequence[str]],
    declared: Sequence[Declared] = (),
) -> Sample:
    """Turn rows into a sample. A row may stop short of the last columns."""
    columns = [
        SampledColumn(
            index,
            name,
            [row[index] if index < len(row) else "" for row in rows],
            declared[index] if declared else Declared(),
        )
        for index, name in enumerate(names)
    ]
    return Sample(place, columns, by_position=not any(names))


def shape_of(value: str) -> str:
    if re.fullmatch(r"(0x)?[0-9a-fA-F-]{16,}", value):
        return f"hex{len(value)}"
    return re.sub(r"[0-9]+", "9", re.sub(r"[^\W\d_]+( [^\W\d_]+)*", "a", value[:100]))


def _comparable(cell: str) -> str:
    if cell.lower() in NULL_WORDS:
        return ""
    return whole[1] if (whole := _WHOLE.fullmatch(cell)) else cell

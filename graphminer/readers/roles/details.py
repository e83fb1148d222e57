"""Chooses the columns that a log's events and a sequence's rows need beside their ends."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from graphminer.core.errors import InputError
from graphminer.readers.io.source import shown
from graphminer.readers.model import ReadOptions
from graphminer.readers.numbers import is_number
from graphminer.readers.roles import vocabulary as known
from graphminer.readers.roles.asked import column_asked
from graphminer.readers.roles.measures import Chosen
from graphminer.readers.roles.names import plain
from graphminer.readers.roles.sample import Kind, Sample, SampledColumn

# A double merges integers above 2^53. The sample has only the first times, so this is lower.
_NEARLY_INEXACT = 2**52


def choose_amount(
    sample: Sample, free: Sequence[SampledColumn], options: ReadOptions
) -> Chosen | None:
    """Find the amount. `free` has the weight's column too, which may well be both."""
    if options.amount is not None:
        index = column_asked(sample.names, "amount", str(options.amount), sample.place)
        return sample.columns[index], "it was asked for"
    found = amount_columns(sample, free)
    return (found[0], "it has a usual name") if found else None


def amount_columns(sample: Sample, free: Sequence[SampledColumn]) -> list[SampledColumn]:
    """List the columns that may be the amount. One that is called just that has no rival."""

    def may_hold_numbers(column: SampledColumn) -> bool:
        is_late = column.may_have_values and not column.values
        return is_late or column.is_numeric or any(map(is_number, column.values))

    named = [
        column
        for column in free
        if column.has(known.USUAL_AMOUNTS) and not column.is_named_as_id
        if may_hold_numbers(column) and sample.names.count(column.name) == 1
    ]
    return [column for column in named if plain(column.name) in known.USUAL_AMOUNTS][:1] or named


def choose_key(sample: Sample, free: Sequence[SampledColumn]) -> Chosen | None:
    """Find the column that tells the rows apart. Unless it is declared, a load has to check it."""
    for column in sample.columns:
        if column.declared.key_columns == 1 and column.declared.is_readable:
            return column, "the primary key"
    for column in free:
        words = set(column.words)
        is_named_so = words & known.ROW_IDS and words <= known.ROW_IDS | known.ROWS
        is_unique = len(column.counts) == len(column.cells)
        is_plain = column.kind in (Kind.INTEGERS, Kind.TEXT) and not column.declared.refers_to
        if (is_named_so or column.numbers_rows_by_name) and is_unique and is_plain:
            return column, "a unique id"
    return None


def choose_currency(free: Sequence[SampledColumn]) -> SampledColumn | None:
    """Of several columns of currencies, take the one that the sample shows to vary most."""
    named = [each for each in free if each.has(known.CURRENCIES) and each.may_have_values]
    codes = (each for each in named if not each.has(known.QUANTITIES))
    return max(codes, key=lambda each: len(each.counts), default=None)


def needs_exact_time(time: SampledColumn) -> bool:
    """Tell whether the times are integers that a double would round, as nanoseconds are."""
    integers = map(int, time.counts) if time.kind is Kind.INTEGERS else ()
    return any(abs(each) >= _NEARLY_INEXACT for each in integers)


def placing_columns(sample: Sample, asked: Mapping[str, Sequence[int]]) -> dict[str, SampledColumn]:
    """Return the columns that place a row in its sequence, as group0, group1, ... and order."""
    if "sequence" not in asked:
        return {}
    groups = {f"group{at}": sample.columns[index] for at, index in enumerate(asked["group"])}
    return groups | {"order": sample.columns[asked["order"][0]]}


def kept_columns(sample: Sample, options: ReadOptions) -> list[SampledColumn]:
    indexes = (column_asked(sample.names, "keep", each, sample.place) for each in options.keep)
    return [sample.columns[index] for index in dict.fromkeys(indexes)]


def tested_columns(sample: Sample, condition: str | None) -> list[SampledColumn]:
    """List the columns that a condition may refer to."""
    readable = [each for each in sample.columns if each.declared.is_readable]
    named = names_used_by(condition, [each.sql_name for each in readable])
    for name in named:
        if sample.names.count(name) > 1:
            raise InputError(
                f"{sample.place} has two columns named {shown(name)}, so the condition could mean "
                "either. Rename one of them."
            )
    return [each for each in readable if each.sql_name in named]


def names_used_by(condition: str | None, names: Iterable[str]) -> Collection[str]:
    """Return the names that occur in some SQL as words, in any case. A few too many do no harm."""
    text = (condition or "").casefold().replace('""', '"').replace("``", "`")
    return [
        name for name in names if re.search(rf"(?<!\w){re.escape(name.casefold())}(?!\w)", text)
    ]

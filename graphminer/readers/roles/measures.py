"""Chooses the columns that measure an edge: its weight, its length and its time."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from graphminer.readers.dates import is_date
from graphminer.readers.model import MEASURES, ReadOptions
from graphminer.readers.numbers import BadValue, NumberParser, is_number
from graphminer.readers.roles import vocabulary as known
from graphminer.readers.roles.names import plain
from graphminer.readers.roles.sample import Kind, Sample, SampledColumn

# From 1973 in seconds to 2128 in milliseconds.
EPOCH_LOW, EPOCH_HIGH = 1e8, 5e12
BY_POSITION = "it has that place in an edge list"

_THIRD, _FOURTH = 2, 3
_BY_NAME = "it has a usual name"

Chosen = tuple[SampledColumn, str]  # with the reason


def choose_measures(
    sample: Sample,
    ends: Sequence[SampledColumn],
    asked: Mapping[str, tuple[int, ...]],
    options: ReadOptions,
) -> dict[str, Chosen]:
    """Choose the columns of the weight, the length and the time, in that order."""
    taken = {column.index for column in ends}.union(*asked.values())
    free = [column for column in sample.columns if column.index not in taken]
    if sample.is_named and max(column.index for column in ends) > 1 + _shift(sample):
        sample = replace(sample, by_position=False)
    # Whoever names the weight, or asks for none, has also said how long the edges are.
    is_settled = options.weight is not None or options.unweighted or "sequence" in asked
    chosen = {role: (sample.columns[asked[role][0]], "it was asked for") for role in asked}
    if not is_settled and "length" not in chosen and (length := usual_length(free)):
        chosen["length"] = length, _BY_NAME
        free.remove(length)
    if not is_settled and (weight := _weight(sample, free)):
        chosen["weight"] = weight
        free.remove(weight[0])
    order = [sample.columns[index] for index in asked.get("order", ())]
    if "time" not in chosen and (time := _time(sample, order) or _time(sample, free)):
        chosen["time"] = time
    roles = ("length", "time") if options.unweighted else MEASURES
    return {role: chosen[role] for role in roles if role in chosen}


def likely_weight(
    unused: Sequence[SampledColumn], words: Sequence[str] = known.AMOUNTS
) -> SampledColumn | None:
    """Find a column such as `amount`, which is the weight only if the user says so."""
    numeric = [column for column in unused if column.is_numeric and not column.is_named_as_id]
    return next((each for word in words for each in numeric if word in each.words), None)


def likely_length(columns: Sequence[SampledColumn]) -> SampledColumn | None:
    """Find a `time` or a `travel_time` whose numbers are too small to count from 1970."""
    timed = (each for each in columns if "time" in each.words and each.is_numeric)
    return next((each for each in timed if _lie_between(each, 0, EPOCH_LOW)), None)


def may_be_time(column: SampledColumn, why: str) -> bool:
    """Tell whether a weight that only its position shows may turn out to be the time."""
    return why == BY_POSITION and _lie_between(column, EPOCH_LOW, EPOCH_HIGH)


def usual_length(columns: Sequence[SampledColumn]) -> SampledColumn | None:
    for name in known.USUAL_LENGTHS:
        for column in columns:
            is_named = column.words[:1] == (name,) and set(column.words[1:]) <= known.UNITS
            if is_named and any(map(is_number, column.values)):
                return column
    return None


def holds_dates(column: SampledColumn) -> bool:
    return column.kind is Kind.DATES or any(map(is_date, column.values))


def _named(free: Sequence[SampledColumn], names: Sequence[str]) -> list[SampledColumn]:
    return [column for name in names for column in free if plain(column.name) == name]


def _at(sample: Sample, free: Sequence[SampledColumn], *indexes: int) -> list[SampledColumn]:
    """Return the columns at these positions, if positions count."""
    return [each for each in free if sample.by_position and each.index - _shift(sample) in indexes]


def _shift(sample: Sample) -> int:
    # A data frame's row numbers move the other columns one place to the right.
    return int(sample.is_index(sample.columns[0]))


def _weight(sample: Sample, free: Sequence[SampledColumn]) -> Chosen | None:
    for column in _named(free, known.USUAL_WEIGHTS)[:1]:
        # Spreadsheets have empty columns, and a `value` may well be a word. A `weight` may not.
        if column.values and ("weight" in plain(column.name) or any(map(is_number, column.values))):
            return column, _BY_NAME
    for column in _at(sample, free, _THIRD):
        is_time = column.kind is Kind.DATES or plain(column.name) in known.USUAL_TIMES
        if not is_time and any(map(is_number, column.values)):
            return column, BY_POSITION
    return None


def _time(sample: Sample, free: Sequence[SampledColumn]) -> Chosen | None:
    free = [column for column in free if not column.declared.is_quantity]
    named = [column for column in _named(free, known.USUAL_TIMES) if column.may_have_values]
    for column in named:
        if column.is_numeric or column.kind is Kind.DATES:
            return column, _BY_NAME
    if sample.fourth_is_time and (fourth := _at(sample, free, _FOURTH)):
        return fourth[0], "KONECT's files have the time there"
    for column in _at(sample, free, _THIRD, _FOURTH):
        if holds_dates(column) or _lie_between(column, EPOCH_LOW, EPOCH_HIGH):
            return column, BY_POSITION
    dated = dated_columns(free)
    if len(dated) == 1:
        return dated[0], "it is the only column of dates"
    years = _named(free, ["year"])
    if not dated and years and years[0].is_numeric and not _named(free, ["month", "quarter"]):
        return years[0], "it holds years"
    # Reading it will show what is wrong with it.
    return (named[0], _BY_NAME) if named else None


def dated_columns(columns: Sequence[SampledColumn]) -> list[SampledColumn]:
    timed = [column for column in columns if column.has(known.TIMES) and not column.is_named_as_id]
    epochs = [column for column in timed if _lie_between(column, EPOCH_LOW, EPOCH_HIGH)]
    return [column for column in columns if column.kind is Kind.DATES or column in epochs]


def are_recent_times(column: SampledColumn) -> bool:
    """Return whether the values may be seconds since 1970, from 2001 to 2033."""
    return column.kind is Kind.INTEGERS and all(1e9 < int(each) < 2e9 for each in column.counts)


def _lie_between(column: SampledColumn, low: float, high: float) -> bool:
    with suppress(BadValue):
        numbers = NumberParser(commas_are_decimal=True).parse(column.values)
        return bool(column.values and numbers.min() >= low and numbers.max() <= high)
    return False

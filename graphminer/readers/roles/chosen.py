"""The role of each column, and what to tell the user of it."""

from collections.abc import Iterator, Mapping, Sequence
from string import digits

from graphminer.core.messages import ref
from graphminer.core.words import abridged, counted, in_a_list
from graphminer.readers.dates import DateParser
from graphminer.readers.model import (
    ENDS,
    MEASURES,
    MISSING_TEXTS,
    ColumnUse,
    Layout,
    ReadOptions,
    Sides,
)
from graphminer.readers.numbers import is_number, without_zero_fraction
from graphminer.readers.roles import details
from graphminer.readers.roles import vocabulary as known
from graphminer.readers.roles.ends import Ends
from graphminer.readers.roles.evidence import ColumnPair, Overlap
from graphminer.readers.roles.lists import unsplit_lists
from graphminer.readers.roles.measures import (
    BY_POSITION,
    Chosen,
    dated_columns,
    holds_dates,
    likely_length,
    likely_weight,
    may_be_time,
    usual_length,
)
from graphminer.readers.roles.names import find_named
from graphminer.readers.roles.question import reference_to, spelling
from graphminer.readers.roles.sample import Sample, SampledColumn
from graphminer.readers.roles.spellings import twin_ids

IS_UNDIRECTED = {"directed": False, "undirected": True, "mutual": True, "": False}

_OTHER_TIME = (
    f" To be sure, write times as in 2024-01-31 12:00+01:00, or choose others with {ref('time')}."
)


class Roles:
    """Holds each column's role. A measure may be left out once all of its values are read."""

    def __init__(
        self,
        sample: Sample,
        options: ReadOptions,
        asked: Mapping[str, tuple[int, ...]],
        ends: Ends,
        measures: dict[str, Chosen],
    ) -> None:
        self.sample = sample
        self.ends = {"source": ends.source, "target": ends.target}
        self.measures = {role: column for role, (column, _) in measures.items()}
        self.lists = [role for role in ENDS if self.ends[role][0].index in asked.get("split", ())]
        self.is_sequence = "sequence" in asked
        self.direction = None if self.is_sequence else _direction_column(sample)
        self.parent: str | None = None  # the end that is empty in the row of a root
        self.no_parent: Sequence[str] = ()  # what may stand there instead
        self.float_ends: Sequence[str] = ()  # the ends at which 7.0 is the node 7
        self._options = options
        self._choice = ends
        self.dates = DateParser(self.was_asked_for("time"))
        self.reasons = {role: why for role, (_, why) in measures.items()}
        self._left_out: dict[SampledColumn, tuple[str, str]] = {}  # the role, and why
        self._sides = Sides.ONE
        if len(ends.source) == len(ends.target) == 1:
            pair = ColumnPair(ends.source[0], ends.target[0])
            self._sides = _sides_of(pair)
            if parent := None if options.reshapes else _parent_end(pair):
                self.parent = "source" if parent is pair.first else "target"
                children = {cell for end in pair if end is not parent for cell in end.values}
                self.no_parent = [word for word in MISSING_TEXTS if word not in children]
            self.float_ends = _float_ends(pair, parent)
        self.kept = details.kept_columns(sample, options)
        self.tested = details.tested_columns(sample, options.where)
        self._placing = details.placing_columns(sample, asked)
        # What else is read of each row: those, and any of event, currency and exact_time.
        self.details = dict(self._placing)
        if (time := self.measures.get("time")) and details.needs_exact_time(time):
            self.details["exact_time"] = time
        is_timed = time or ("weight" in measures and may_be_time(*measures["weight"]))
        self.may_have_events = bool(is_timed and options.events)
        if self.may_have_events:
            self._choose_event_columns()

    def _choose_event_columns(self) -> None:
        free, weight = self._free, self.measures.get("weight")
        amount = details.choose_amount(self.sample, [*filter(None, [weight]), *free], self._options)
        # The weight serves as the amount, unless it may yet be left out.
        if amount and (amount[0] is not weight or not self.was_asked_for("weight")):
            self.measures["amount"], self.reasons["amount"] = amount
        if key := details.choose_key(self.sample, free):
            self.details["event"], self.reasons["event"] = key
        if (amount or weight) and (currency := details.choose_currency(free)):
            self.details["currency"] = currency

    def was_asked_for(self, role: str) -> bool:
        return getattr(self._options, role) is not None

    def is_needed(self, role: str) -> bool:
        """Return whether a bad value of a measure stops the load, rather than drops the measure."""
        if role != "weight" or self.was_asked_for(role):
            return self.was_asked_for(role)
        column = self.measures[role]
        if column.declared.is_number is False and not any(map(is_number, column.values)):
            return False  # in a database, such a column is no list of weights with a fault in it
        is_plain = "weight" in column.name.lower() or self.reasons[role] == BY_POSITION
        return is_plain or self._options.skip_bad_lines or self._options.min_weight is not None

    def may_end_up_as(self, roles: Sequence[str]) -> bool:
        """Tell whether a column other than the ends may have one of these roles in the end."""
        possible = {self._use(column).role for column in self.sample.columns}
        for role in self.measures:
            # A weight that only its position shows may turn out to be negative, or a time.
            if not self.is_needed(role) or self.reasons[role] == BY_POSITION:
                possible |= {"unused", "time"}
        return not possible.isdisjoint(roles)

    def leave_out(self, role: str, flaw: str) -> None:
        self._left_out[self.measures.pop(role)] = role, f"is not used as the {role}: {flaw}"

    def reassign(self, old: str, new: str, why: str) -> None:
        self.measures[new], self.reasons[new] = self.measures.pop(old), why

    def conclude(self, layout: Layout, roots: int = 0) -> None:
        """Write the roles, with their notes and warnings, into a layout."""
        self._conclude_events(layout)
        titles = {role: "+".join(each.title for each in end) for role, end in self.ends.items()}
        titles |= {role: column.title for role, column in self.measures.items()}
        if key := self.details.get("event"):
            titles["event"] = key.title
        layout.titles = titles
        layout.uses = [self._use(column) for column in self.sample.columns]
        if self.is_sequence:
            self._conclude_sequence(layout)
        else:
            layout.ends, layout.sides = (titles["source"], titles["target"]), self._sides
            self._conclude_lists(layout)
        layout.bipartite |= bool(self._options.bipartite)
        if self._choice.is_unusual:
            layout.note(
                f"The ends are {titles['source']} and {titles['target']}, since {self._choice.why}."
            )
        if self._choice.goes_by_order and self._sides is not Sides.TWO and not layout.undirected:
            swapped = reference_to(self.sample, (self.ends["target"], self.ends["source"]))
            layout.note(f"The columns' order gives the direction. {swapped} reverses it.")
        if roots and self.parent:
            layout.note(
                f"{counted(roots, 'row')} with no {titles[self.parent]} gave a root, and no edge."
            )
        for column, (role, flaw) in self._left_out.items():
            is_minor = role == "time" or self.reasons[role] == BY_POSITION
            remedy = _OTHER_TIME if role == "time" else ""
            (layout.note if is_minor else layout.warn)(f"{column.subject} {flaw}.{remedy}")
        for assumption in self.dates.assumptions() if "time" in self.measures else ():
            say = layout.warn if self.was_asked_for("time") else layout.note
            say(f"In {titles['time']}, {assumption}.{_OTHER_TIME}")
        layout.warnings += [*self._choice.warnings, *self._twin_ids()]
        self._announce_unused(layout)

    def _conclude_sequence(self, layout: Layout) -> None:
        *groups, order = (column.title for column in self._placing.values())
        node, _ = map(layout.titles.pop, ENDS)
        layout.titles = {
            "sequence": node,
            "group": "+".join(groups),
            "order": order,
        } | layout.titles
        layout.directed = True  # even if every step is also taken back

    def _conclude_lists(self, layout: Layout) -> None:
        ends = {role: end[0] for role, end in self.ends.items() if not end[1:]}
        layout.lists = self.lists
        for role, column in ends.items():
            if (kind := column.declared.id_type) and (kind == "uuid" or role not in self.lists):
                layout.id_types[role] = kind
        unsplit = [column for role, column in ends.items() if role not in self.lists]
        layout.warnings += unsplit_lists(self.sample, unsplit, list(ends.values()))

    def _conclude_events(self, layout: Layout) -> None:
        if "time" not in self.measures:  # so there are no events
            self.measures.pop("amount", None)
            self.details = dict(self._placing)
            self._left_out = {key: why for key, why in self._left_out.items() if why[0] != "amount"}
            return
        layout.has_dates = holds_dates(self.measures["time"])
        amount = None if self.was_asked_for("amount") else self.measures.get("amount")
        if amount and (rivals := details.amount_columns(self.sample, self._free))[1:]:
            layout.warn(
                f"The amount may be any of {abridged([each.title for each in rivals])}, and "
                f"{amount.title} was taken. Choose one with {ref('amount')}."
            )
        layout.kept = [column.sql_name for column in self.kept]
        if currency := self.details.get("currency"):
            layout.currency = self._use(currency)

    @property
    def _free(self) -> list[SampledColumn]:
        """These are the columns that an edge does not use, though its events may."""
        ends = [column for end in self.ends.values() for column in end]
        measures = [column for role, column in self.measures.items() if role != "amount"]
        used = {*ends, *measures, *self._left_out, *self._placing.values(), self.direction}
        return [column for column in self.sample.columns if column not in used]

    @property
    def _unused(self) -> list[SampledColumn]:
        used = {self.measures.get("amount"), self.details.get("event"), *self.kept, *self.tested}
        return [column for column in self._free if column not in used and column.values]

    def _use(self, column: SampledColumn) -> ColumnUse:
        example = column.example
        for role, end in self.ends.items():
            if column in end:
                role = "sequence" if self.is_sequence else role
                why = "it was asked for" if self.was_asked_for(role) else self._choice.why
                return ColumnUse(column.title, role, why, example)
        for role, measure in self.measures.items():
            if column is measure:
                return ColumnUse(column.title, role, self.reasons[role], example)
        for role, placing in self._placing.items():
            if column is placing:
                return ColumnUse(column.title, role.rstrip(digits), "it was asked for", example)
        if column is self.direction:
            return ColumnUse(column.title, "direction", "it says Directed or Undirected", example)
        if column in self.kept:
            return ColumnUse(column.title, "kept", "it was asked for", example)
        return ColumnUse(column.title, "unused", self._why_unused(column), example)

    def _why_unused(self, column: SampledColumn) -> str:
        if column in self._left_out:
            return f"it {self._left_out[column][1]}"
        if column is self.details.get("event"):
            return f"as {self.reasons['event']}, it only names the events"
        if column is self._likely_weight():
            return f"{self._option('weight', column)} would make it the weight"
        if self.sample.is_index(column):
            return "it numbers the rows"
        return column.why_unused

    def _likely_weight(self) -> SampledColumn | None:
        if "weight" in self.measures or self._options.unweighted:
            return None
        return likely_weight(self._free, (*known.AMOUNTS, *known.COUNTS))

    def _option(self, role: str, column: SampledColumn) -> str:
        return ref(**{role: spelling(self.sample, column)})

    def _announce_unused(self, layout: Layout) -> None:
        unused = self._unused
        guessed = [each for role, each in self.measures.items() if not self.was_asked_for(role)]
        if (length := self.measures.get("length")) and not self.was_asked_for("length"):
            layout.note(f"{length.subject} is the length of an edge in paths, and not its weight.")
        elif not length and "weight" in self.measures and (found := usual_length(unused)):
            option = self._option("length", found)
            layout.note(f"Paths add up the weights. Pass {option} if they should not.")
        elif not length and (span := likely_length([*guessed, *unused])):
            option = self._option("length", span)
            layout.note(f"If {span.title} is how long an edge takes, and not when, pass {option}.")
        if amount := self._likely_weight():
            layout.offered_weight = self._option("weight", amount)
            layout.note(
                f"{amount.subject} is not the weight. Pass {layout.offered_weight} if it should be."
            )
        for column in self.sample.columns if "weight" not in self.measures else ():
            is_late = column.may_have_values and not column.values
            if is_late and column.words == ("weight",) and not self._options.unweighted:
                layout.warn(f"{column.subject} starts with no values, so it is not used.")
        if "time" not in self.measures and (dated := dated_columns(unused))[1:]:
            option = self._option("time", dated[0])
            layout.note(f"Several columns hold dates. Choose the time, as in {option}.")
        if are_kept := "unused" in layout.kept_roles:
            unused = [column for column in self._free if column.values]
        if self._options.unweighted and not are_kept:
            unused = [column for column in unused if not column.is_numeric]
        if unused:
            # With no header, words in the third column may be the rest of a label.
            doubtful = not self.sample.is_named and unused[0].index == 2
            doubtful &= not self.was_asked_for("target")
            fate = "Kept as attributes" if are_kept else "Not used"
            may_keep = self.may_have_events and "time" in self.measures and not are_kept
            options = in_a_list(list(map(ref, MEASURES if self.is_sequence else ENDS + MEASURES)))
            (layout.warnings if doubtful else layout.notes).append(
                f"{fate}: {abridged([column.title for column in unused])}. {options} choose "
                "columns." + (f" {ref('keep')} stores others with the events." if may_keep else "")
            )

    def _twin_ids(self) -> Iterator[str]:
        labels = dict.fromkeys(
            label
            for role, end in self.ends.items()
            for column in end
            # A number that is a part of an id loses its zero fraction.
            if role not in self.float_ends and not (end[1:] and column.declared.is_number)
            for label in column.values
        )
        return twin_ids(labels)


def _parent_end(pair: ColumnPair) -> SampledColumn | None:
    """Return the end at which an empty cell marks a root, and is no fault."""
    if pair.parent:
        return pair.parent
    named = [column for column in pair if column.has(known.PARENTS)]
    if len(named) == 1:
        return named[0]
    for key, other in (pair.first, pair.second), (pair.second, pair.first):
        is_row_id = key.is_unique and key.words[-1:] == ("id",) and not pair.is_named_as_pair
        if is_row_id and other.counts and other.counts.keys() <= key.counts.keys():
            return other
    return None


def _float_ends(pair: ColumnPair, parent: SampledColumn | None) -> Sequence[str]:
    if all(column.declared.is_number for column in pair):
        return ENDS
    # A root's gap makes a data frame write the other parents as 7.0, and the ids as 7.
    floats = [end for end in pair if any(x != without_zero_fraction(x) for x in end.values)]
    in_file = pair.first.declared.is_number is None
    return [ENDS[parent is pair.second]] if in_file and floats == [parent] else ()


def _sides_of(pair: ColumnPair) -> Sides:
    """Return whether the two ends are two kinds of thing, whose ids may be equal by accident."""
    one, other = pair
    if one.declared.refers_to and other.declared.refers_to:
        return Sides.ONE if one.declared.refers_to == other.declared.refers_to else Sides.TWO
    if pair.parent:
        return Sides.ONE
    kinds = [known.KINDS.get(column.noun, set()) for column in pair]
    related = pair.is_named_as_pair or any(column.has(known.RELATIVES) for column in pair)
    if all(kinds) and not kinds[0] & kinds[1]:
        return Sides.PERHAPS_TWO if related else Sides.TWO
    are_ids = one.is_named_as_id and other.is_named_as_id
    if related or not (are_ids or (one.noun and other.noun)) or (one.noun == other.noun != ""):
        return Sides.ONE
    # The serial ids of two tables overlap wherever they start.
    by_chance = pair.overlap is not Overlap.STRONG or (any(kinds) and one.is_numeric)
    are_things = any(kinds) or (one.holds_things and other.holds_things)
    return Sides.PERHAPS_TWO if are_things and by_chance else Sides.ONE


def _direction_column(sample: Sample) -> SampledColumn | None:
    """Find Gephi's Type column, which says of each edge whether it is directed."""
    if (index := find_named(sample.names, known.USUAL_DIRECTIONS)) is None:
        return None
    types = {value.lower() for value in sample.columns[index].values}
    return sample.columns[index] if types and types <= IS_UNDIRECTED.keys() else None

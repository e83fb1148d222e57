"""Finds the labels in a list of known nodes, and which of them is bad. In doubt, it asks."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from graphminer.analyses.base import Run, SqlFile
from graphminer.core.errors import InputError
from graphminer.core.queries import Name, Query
from graphminer.core.words import abridged, counted, in_a_list
from graphminer.readers import DEFAULT_NAME, names_labels, plain, shown, words
from graphminer.store.load.user_table import ListedNodes, attribute_columns

SQL = SqlFile("analyses/predict/known")
_MOST_VALUES = 1000
_FEW_VALUES = 5
_TRUTHS = dict.fromkeys(("true", "t", "yes"), "1") | dict.fromkeys(("false", "f", "no"), "0")
_UNKNOWN = re.compile(r"|unknown|unlabell?ed|na|#?n/a|<na>|nan|null|\\n|\?")
_GOOD = re.compile(
    r"(ok|okay|good|legit|legitimate|clean|clear|cleared|normal|benign|licit|honest|genuine|safe"
    r"|innocent|negative|false.positive|(not|non|no).?(fraud|bad|suspicious)\w*)\b"
)
# A name that says what 1 means, as is_laundering does, and fraud_checked does not.
_SAYS_BAD = re.compile(
    r"(is|known|confirmed)?(bad|fraud|fraudster|fraudulent|illicit|laundering|malicious|mule|sar"
    r"|scam|spam|spammer|suspicious|anomaly|anomalous)(flag|label)?"
)
_REMARKS = {"reason", "note", "notes", "comment", "comments", "description", "name", "date"}


def _meaning(text: object) -> str:
    """Spell a label in one way: TRUE, yes and 1.0 are 1, and one that says nothing is empty."""
    word = re.sub(r"^\+?(-?[0-9]+)(\.0*)?$", r"\1", str(text).strip().casefold())
    return "" if _UNKNOWN.fullmatch(word) else _TRUTHS.get(word, word)


@dataclass
class ListedColumn:
    alias: Name
    name: str  # empty if the list has no header
    title: str
    counts: dict[str, int]  # of its commonest values, as they were written

    @cached_property
    def meanings(self) -> set[str]:
        return set(map(_meaning, self.counts)) - {""}

    @property
    def is_binary(self) -> bool:
        return bool(self.meanings) and self.meanings <= {"0", "1"}

    @property
    def is_remark(self) -> bool:
        return not _REMARKS.isdisjoint(words(self.name)[-1:])

    @property
    def may_be_labels(self) -> bool:
        if self.is_binary or any(map(_GOOD.match, self.meanings)):
            return True
        says_bad = {bool(_SAYS_BAD.fullmatch(each)) for each in self.meanings}
        if len(says_bad) == 2 and not self.is_remark:
            return True
        is_nearly_binary = "0" in self.meanings and len(self.meanings) <= _FEW_VALUES
        # Gaps count as a value here, since a sheet may mark only its bad rows.
        has_two_values = 2 in (len(self.meanings), len(set(map(_meaning, self.counts))))
        return is_nearly_binary or (has_two_values and not self.is_remark)

    def __str__(self) -> str:
        values = Counter(self.counts).most_common()
        texts = [f"{shown(value) if value else 'empty'} ({count:,})" for value, count in values]
        return f"the column {self.title} has {abridged(texts)}"


class LabelReader:
    def __init__(self, run: Run, listed: ListedNodes, title: str, positive: object) -> None:
        self._run, self._listed, self._title = run, listed, title
        self._positive = None if positive is None else str(positive)
        self._option = run.setting("positive")

    def judged(self) -> Query:
        """Return rows of node and value, which is bad or good, for the nodes that are known."""
        rows, labels = self._listed.rows, self._label_column()
        if labels is None:
            return SQL.all_bad(rows=rows)
        bad = self._bad_label(labels)
        verdicts = {
            text: "bad" if _meaning(text) == bad else "good"
            for text in labels.counts
            if _meaning(text)
        }
        if unknown := sum(count for text, count in labels.counts.items() if text not in verdicts):
            self._note(f"Left out, with an empty or unknown label: {counted(unknown, 'row')}.")
        if len(good := sorted(labels.meanings - {bad})) > 1:
            self._note(f"These labels are all taken as good: {abridged([*map(shown, good)])}.")
        table = self._run.graph.table_of({"written": "text", "value": "text"}, verdicts.items())
        return SQL.judged(rows=rows, column=labels.alias, verdicts=table)

    def _label_column(self) -> ListedColumn | None:
        names = self._listed.names
        named = [at for at, name in enumerate(names) if plain(name) == "label"]
        named = named or [at for at, name in enumerate(names) if names_labels(name)]
        columns = [self._column(at) for at in named or range(len(names))]
        if len(named) == 1:
            return columns[0]
        self._check_ids_are_no_labels()
        if self._positive is not None:
            found = [each for each in columns if _meaning(self._positive) in each.meanings]
            if not found:
                raise self._no_positive(columns)
            is_sure = True
        else:
            found = columns if named else [each for each in columns if each.may_be_labels]
            if not found:
                self._announce_unused(columns)
                return None
            only = found[0]
            is_pair = len(names) == 1 and not only.name
            is_sure = only.is_binary and (is_pair or bool(_SAYS_BAD.fullmatch(plain(only.name))))
        if found[1:] or not is_sure:
            raise InputError(
                f"It is not clear which nodes in {self._title} are bad: {_described(found)}. If "
                f"a column has the labels, call it label, and give the bad one as {self._option}. "
                "If every listed node is bad, list the ids alone."
            )
        self._note(f"The column {found[0].title} is taken as the labels.")
        return found[0]

    def _bad_label(self, labels: ListedColumn) -> str:
        if len(labels.counts) > _MOST_VALUES:
            raise InputError(
                f"In {self._title}, the column {labels.title} has over {_MOST_VALUES:,} different "
                "values, which is too many for labels. Label each node 1 or 0, or list only the "
                "ids of the bad ones."
            )
        if self._positive is not None:
            if _meaning(self._positive) not in labels.meanings:
                raise self._no_positive([labels])
            return _meaning(self._positive)
        if labels.meanings - {"0", "1"}:
            raise InputError(
                f"It is not clear which label in {self._title} is bad: {labels}. "
                f"Give the bad one as {self._option}."
            )
        if "1" not in labels.meanings:
            raise InputError(
                f"No node in {self._title} is bad: {labels}. Label the bad ones 1, or give their "
                f"label as {self._option}."
            )
        return "1"

    def _column(self, at: int) -> ListedColumn:
        alias, name = Name(attribute_columns(at + 1)[at]), self._listed.names[at]
        name = "" if DEFAULT_NAME.fullmatch(name) else name
        return self._counted(alias, name, shown(name) if name else str(at + 2))

    def _counted(self, alias: Name, name: str, title: str) -> ListedColumn:
        query = SQL.value_counts(rows=self._listed.rows, column=alias, most=_MOST_VALUES + 1)
        return ListedColumn(alias, name, title, dict(self._run.graph.rows(query)))

    def _check_ids_are_no_labels(self) -> None:
        """A frame's index of integers is taken for row numbers, which may leave only its labels."""
        name = self._listed.id_name
        is_suspect = names_labels(name) or _SAYS_BAD.fullmatch(plain(name))
        if is_suspect and self._counted(Name("node"), name, name).is_binary:
            raise InputError(
                f"In {self._title}, the column {shown(name)} has labels, where ids were expected. "
                "Give the ids in a column called node."
            )

    def _no_positive(self, columns: list[ListedColumn]) -> InputError:
        found = _described(columns) or "it has only ids"
        return InputError(
            f"No node in {self._title} has the label {self._positive!r}: {found}. "
            f"Correct {self._option}, or leave it out."
        )

    def _announce_unused(self, columns: list[ListedColumn]) -> None:
        if not columns:
            return
        text = (
            "Every listed node is taken as bad, since no column is called label. "
            f"Not used: the column{'s' * (len(columns) > 1)} "
            f"{in_a_list([each.title for each in columns])}."
        )
        if all(each.is_remark for each in columns):
            self._note(text)
        else:
            self._run.warn(f"{self._title}: {text}")

    def _note(self, text: str) -> None:
        self._run.listener.note(f"{self._title}: {text}")


def _described(columns: list[ListedColumn]) -> str:
    return "; ".join(map(str, columns))

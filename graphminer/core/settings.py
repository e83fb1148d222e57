"""Settings, each declared once as a dataclass field: its default, its help and its range."""

import dataclasses
import math
import operator
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from difflib import get_close_matches
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from typing import (
    Any,
    ClassVar,
    Literal,
    Protocol,
    Self,
    cast,
    dataclass_transform,
    get_args,
    get_origin,
    get_type_hints,
)
from uuid import UUID

from graphminer.core.clock import Span, checked_span
from graphminer.core.errors import UsageError
from graphminer.core.words import label_text

# A node's label, or several. A checked setting holds them as a tuple of text.
Nodes = str | int | Iterable[str | int]
# One label or key. A checked setting holds it as text.
Label = str | int | UUID
# Names, in a list or as "a,b". A checked setting holds them as a tuple.
Names = str | Iterable[str]
# Values by key. A checked setting holds them flat: {"a": {"b": 1}} becomes {"a.b": 1}.
Pairs = Mapping[str, Any]


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


# A data frame, a mapping, or rows.
Data = ArrowStream | Iterable[Any]


@dataclass(frozen=True, eq=False)
class InMemory:
    """Data that a caller gave in place of a file. `name` is its keyword."""

    data: Data
    name: str

    def __str__(self) -> str:
        return f"the {self.name} argument"


def names_in(given: Names) -> list[str]:
    """Split "a,b" if it is text, and join each name's words with hyphens."""
    words = given.split(",") if isinstance(given, str) else given
    return list(filter(None, (str(word).strip().replace("_", "-") for word in words)))


def is_data(value: object) -> bool:
    is_iterable = isinstance(value, Iterable) and not isinstance(value, str | bytes | os.PathLike)
    is_lazy_frame = hasattr(value, "collect_schema")
    return is_iterable or is_lazy_frame or hasattr(value, "__arrow_c_stream__")


_LIMITS = {
    "at_least": operator.ge,
    "above": operator.gt,
    "at_most": operator.le,
    "below": operator.lt,
}
_WORDS = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text",
    Path: "a path",
}
_PLACEHOLDERS = {bool: "BOOL", int: "N", float: "X", str: "TEXT", Path: "FILE", tuple: "NODES"}
_PLACEHOLDERS |= {list: "NAMES", dict: "PAIRS", timedelta: "SPAN", UUID: "ID"}
# The kind that stands for each union of types.
_UNIONS: dict[object, type] = {Nodes | None: tuple, Names | None: list, Pairs | None: dict}
_UNIONS |= {Span | None: timedelta, Label | None: UUID}


@dataclass(frozen=True)
class Option:
    default: Any
    help: str
    at_least: float | None = None
    at_most: float | None = None
    above: float | None = None
    below: float | None = None
    in_analyze: bool = False  # whether `gm analyze` has it as a flag too
    flag: str | None = None  # one flag for this setting of every analysis, if not its own name
    word: str = ""  # what stands for its value in help and messages, if not its kind
    # From the field:
    name: str = ""
    kind: type = str
    choices: tuple[str, ...] = ()
    takes_data: bool = False  # in place of a path

    @property
    def spelled_flag(self) -> str:
        word = self.flag or self.name.replace("_", "-")
        return f"-{word}" if len(word) == 1 else f"--{word}"

    @property
    def placeholder(self) -> str:
        return self.word or _PLACEHOLDERS[self.kind]

    def checked(self, value: Any) -> Any:
        """Return the value as this option's type, or raise an error that says what is allowed."""
        if value is None and self.default is None:
            return None
        if self.kind is tuple:
            return self._labels(value)
        if self.kind is list:
            return self._names(value)
        if self.kind is dict:
            return self._pairs(value)
        if self.kind is timedelta:
            return checked_span(value, self.name)
        if self.kind is UUID:
            return label_text(value)
        if self.takes_data and (isinstance(value, InMemory) or is_data(value)):
            return value if isinstance(value, InMemory) else InMemory(value, self.name)
        accepted = {int: Integral, float: Real, Path: (str, os.PathLike)}.get(self.kind, self.kind)
        is_wrong_bool = isinstance(value, bool) != (self.kind is bool)
        if is_wrong_bool or not isinstance(value, cast(type, accepted)):
            raise UsageError(f"{self.name} must be {_WORDS[self.kind]}, not {value!r}.")
        value = self.kind(value)
        if self.choices and value not in self.choices:
            raise UsageError(
                f"{self.name} must be one of {', '.join(self.choices)}, not {value!r}."
            )
        limits = {word: getattr(self, word) for word in _LIMITS if getattr(self, word) is not None}
        infinite = self.kind is float and not math.isfinite(value)
        if infinite or not all(_LIMITS[word](value, limit) for word, limit in limits.items()):
            allowed = " and ".join(f"{word.replace('_', ' ')} {limits[word]}" for word in limits)
            raise UsageError(f"{self.name} must be {allowed or 'finite'}, not {value!r}.")
        return value

    def _labels(self, value: Any) -> tuple[str, ...]:
        several = isinstance(value, Iterable) and not isinstance(value, str | bytes | memoryview)
        nodes = list(value) if several else [value]
        if any(node is None or isinstance(node, list | dict) for node in nodes):
            raise UsageError(f"{self.name} must be a node's label, or a list of them.")
        return tuple(dict.fromkeys(map(label_text, nodes)))

    def _names(self, value: Any) -> tuple[str, ...]:
        if not isinstance(value, Iterable) or isinstance(value, Mapping):
            raise UsageError(f"{self.name} must be a list of names, not {value!r}.")
        return tuple(names_in(value))

    def _pairs(self, value: Any, prefix: str = "") -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise UsageError(f"{self.name} must be pairs of a key and a value, not {value!r}.")
        flat: dict[str, Any] = {}
        for word, item in value.items():
            key = prefix + str(word).strip().replace("-", "_")
            flat |= self._pairs(item, f"{key}.") if isinstance(item, Mapping) else {key: item}
        return flat


def option(default: Any, help: str, **rules: Any) -> Any:
    """Declare a field as a setting. `rules` are `Option`'s."""
    return dataclasses.field(default=default, metadata={"option": Option(default, help, **rules)})


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Settings:
    """Each subclass is a frozen dataclass of options, which checks its values."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, kw_only=True)(cls)

    def __post_init__(self) -> None:
        for each in self.options():
            object.__setattr__(self, each.name, each.checked(getattr(self, each.name)))

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        known = [each.name for each in cls.options()]
        for name in values:
            if name not in known:
                raise unknown("setting", name, known)
        return cls(**values)

    @classmethod
    @cache
    def options(cls) -> list[Option]:
        types = get_type_hints(cls)
        return [
            _typed(field.metadata["option"], field.name, types[field.name])
            for field in dataclasses.fields(cls)
        ]

    def as_json(self) -> dict[str, Any]:
        return {each.name: _as_json(getattr(self, each.name)) for each in self.options()}


def _as_json(value: Any) -> Any:
    if isinstance(value, Path | InMemory):
        return str(value)
    return list(value) if isinstance(value, tuple) else value


def _typed(option: Option, name: str, type: Any) -> Option:
    option = dataclasses.replace(option, takes_data=InMemory in get_args(type))
    if option.default is None:
        type = _UNIONS.get(type) or get_args(type)[0]
    if get_origin(type) is Literal:
        return dataclasses.replace(option, name=name, choices=get_args(type))
    return dataclasses.replace(option, name=name, kind=type)


def unknown(what: str, word: str, known: list[str]) -> UsageError:
    """Return the error for a misspelt name, which suggests the nearest."""
    near = get_close_matches(word, known, n=1)
    hint = f"Did you mean {near[0]}?" if near else f"There are: {', '.join(known) or 'none'}."
    return UsageError(f"There is no {what} {word!r}. {hint}")

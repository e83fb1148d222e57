"""Settings from every place: a flag beats the environment, which beats gm_params.toml."""

from __future__ import annotations

import os
import shlex
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from graphminer.analyses import declared
from graphminer.cli import params
from graphminer.core.connection import ConnectionSettings
from graphminer.core.errors import UsageError
from graphminer.core.settings import Option, Settings, unknown
from graphminer.engines.options import parse_memory

DATABASE = "database"

_TRUTHS = dict.fromkeys(("true", "yes", "on", "1"), True)
_TRUTHS |= dict.fromkeys(("false", "no", "off", "0"), False)
_READ: dict[type, Callable[[str], Any]] = {tuple: shlex.split}


@dataclass(frozen=True)
class Setting:
    """An option in its table, and the names that it goes by."""

    table: str
    option: Option

    @property
    def key(self) -> str:
        return f"{self.table}.{self.option.name}"

    @property
    def parameter(self) -> str:
        """Its name among a command's parameters."""
        if self.option.flag:
            return self.option.name
        return f"{self.table}__{self.option.name}".replace("-", "_")

    @property
    def flag(self) -> str:
        word = self.option.flag or self._word.replace("_", "-")
        return f"-{word}" if len(word) == 1 else f"--{word}"

    @property
    def variable(self) -> str:
        prefix = "GM_" if self.table == DATABASE else _variable_prefix(self.table)
        return prefix + self._word.upper()

    @property
    def _word(self) -> str:
        return "db" if self.key == "database.url" else self.option.name

    def checked(self, value: Any, place: str) -> Any:
        """An error names the `place` where the value was given."""
        value = replace(self.option, name=place).checked(value)
        if self.key == "database.memory":
            try:
                parse_memory(value)
            except UsageError as error:
                raise UsageError(error.with_flags.replace("memory", place, 1)) from None
        return (
            value.expanduser() if isinstance(value, Path) and value.parts[:1] == ("~",) else value
        )

    def parsed(self, text: str, place: str) -> Any:
        kind = self.option.kind
        try:
            value = _TRUTHS[text.strip().lower()] if kind is bool else _READ.get(kind, kind)(text)
        except (KeyError, ValueError):
            value = text  # for the check to refuse
        return self.checked(value, place)


Values = Iterator[tuple[Setting, Any]]


@dataclass(frozen=True)
class Chosen:
    connection: ConnectionSettings
    analyses: dict[str, dict[str, Any]]
    flagged: set[str]  # the analyses that were given a setting on the command line


def tables() -> dict[str, dict[str, Setting]]:
    """Every setting there is, by table and name."""
    kinds: dict[str, type[Settings]] = {DATABASE: ConnectionSettings, **declared()}
    return {
        table: {option.name: Setting(table, option) for option in kind.options()}
        for table, kind in kinds.items()
    }


def choose_settings(given: Mapping[str, Any]) -> Chosen:
    """`given` holds a command's parameters."""
    flagged = [*_from_assignments(given.get("assignments", ())), *_from_flags(given)]
    values: dict[str, dict[str, Any]] = {table: {} for table in tables()}
    for setting, value in [*_from_file(given["config"]), *_from_environment(), *flagged]:
        values[setting.table][setting.option.name] = value
    connection = ConnectionSettings(**values.pop(DATABASE))
    own = {setting.table for setting, _ in flagged if not setting.option.flag}
    return Chosen(connection, values, own - {DATABASE})


def _from_file(path: Path | None) -> Values:
    if path is None and not params.FILE.is_file():
        return
    path = path or params.FILE
    for table, values in params.read(path).items():
        try:
            yield from _from_table(table, values, path.parent)
        except UsageError as error:
            raise UsageError(f"{path}: {error.with_flags}") from None


def _from_table(table: str, values: Any, folder: Path) -> Values:
    if not isinstance(values, dict):
        homes = [f"[{name}]" for name, settings in tables().items() if table in settings]
        raise UsageError(f"{table} must stand under {' or '.join(homes) or 'a [table] heading'}.")
    _table(table)  # even if it is empty
    for name, value in values.items():
        setting = _setting(table, name)
        value = setting.checked(value, setting.key)
        if setting.key == "database.warehouse" and value and ":" not in value:
            value = str(folder / Path(value).expanduser())
        yield setting, folder / value if isinstance(value, Path) else value


def _from_environment() -> Values:
    known = {each.variable: each for table in tables().values() for each in table.values()}
    prefixes = tuple(map(_variable_prefix, declared()))
    for variable, text in os.environ.items():
        if text and variable in known:
            yield known[variable], known[variable].parsed(text, variable)
        elif text and variable.startswith(prefixes):
            raise unknown("setting for the environment variable", variable, list(known))


def _from_assignments(assignments: tuple[str, ...]) -> Values:
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        table, dot, name = key.strip().partition(".")
        if not (equals and dot):
            raise UsageError(
                f"--set takes ANALYSIS.NAME=VALUE, such as pagerank.tolerance=1e-8, not {key!r}."
            )
        setting = _setting(table, name.replace("-", "_"))
        yield setting, setting.parsed(text, setting.key)


def _from_flags(given: Mapping[str, Any]) -> Values:
    for table in tables().values():
        for setting in table.values():
            value = given.get(setting.parameter)
            if isinstance(value, tuple):
                if value:
                    yield setting, setting.checked(value, setting.flag)
            elif value is not None:
                yield setting, setting.parsed(str(value), setting.flag)


def _table(name: str) -> dict[str, Setting]:
    known = tables()
    if name not in known:
        raise unknown("table of settings named", name, list(known))
    return known[name]


def _setting(table: str, name: str) -> Setting:
    known = _table(table)
    if name not in known:
        raise unknown(f"{table} setting", name, list(known))
    return known[name]


def _variable_prefix(table: str) -> str:
    return f"GM_{table.upper().replace('-', '_')}_"

"""Turns a `Query` into a statement and its bound values.

Inside `{{ }}`, a table or name is quoted, a query becomes a subquery, a whole number is written
out, and anything else is bound. So text cannot reach a statement as code unless it is `Code`.
"""

import re
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from graphminer.core.errors import InputError
from graphminer.core.queries import Code, Name, Part, Query, Table

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the folder inside the package, and a checkout beside it.
SQL_FOLDER = _PACKAGE / "sql" if (_PACKAGE / "sql").is_dir() else _PACKAGE.parent / "sql"

_NAME = re.compile(r"^-- name: (\w+)\n", re.MULTILINE)
_COMMENT = re.compile(r"^--.*\n", re.MULTILINE)
_END = re.compile(r";\n(\n|--.*\n)*\Z")
_SLOT = re.compile(r"\0(\d+)\0")


@dataclass(frozen=True)
class Statement:
    """SQL with a numbered slot for each value, until a driver's placeholders replace them."""

    text: str
    values: list[Any] = field(default_factory=list)

    def with_placeholders(self, pattern: str) -> str:
        """The text, with `pattern` (such as `$p{}`) in each slot."""
        return _SLOT.sub(lambda slot: pattern.format(slot[1]), self.text)

    @property
    def parameters(self) -> dict[str, Any]:
        return {f"p{number}": self.values[int(number)] for number in _SLOT.findall(self.text)}

    def __str__(self) -> str:
        text = _SLOT.sub(lambda slot: repr(self.values[int(slot[1])]), self.text)
        return "\n".join(line.rstrip() for line in text.splitlines() if line.strip())


@dataclass
class _Rendering:
    templates: "Templates"
    part: Part | None
    values: list[Any] = field(default_factory=list)

    def text(self, query: Query) -> str:
        template = _environment(self.templates.dialect).get_template(f"{query.file}:{query.name}")
        context = template.new_context(query.arguments | {"part": self.part})
        try:
            return "".join(template.root_render_func(context))
        finally:
            # A macro and its context form a cycle, which would keep scratch tables from reuse.
            context.vars.clear()

    def write(self, value: Any) -> str:
        match value:
            case Markup() | int():
                return f"({value})" if isinstance(value, int) and value < 0 else str(value)
            case jinja2.Undefined():
                return str(value)  # raises, naming the variable
            case Code(text):
                return _without_nul(text)
            case Name(text):
                return self.templates.quote(_without_nul(text))
            case Table():
                return _without_nul(self.templates.spell(value))
            case Query():
                return f"(\n{self.text(value)}\n)"
        self.values.append(float(value) if isinstance(value, float) else value)
        slot = f"\0{len(self.values) - 1}\0"
        if isinstance(value, float):
            return f"CAST({slot} AS {_environment(self.templates.dialect).globals['DOUBLE']})"
        return slot


_rendering: ContextVar[_Rendering] = ContextVar("rendering")


@dataclass(frozen=True)
class Templates:
    """The folder `sql/` as one engine sees it: `NAME.DIALECT.sql` overrides `NAME.sql`."""

    dialect: str
    quote: Callable[[str], str]
    spell: Callable[[Table], str]

    def render_parts(self, query: Query, parts: Sequence[Part]) -> list[Statement]:
        return [self.render(query, part) for part in parts] or [self.render(query)]

    def render(self, query: Query, part: Part | None = None) -> Statement:
        rendering = _Rendering(self, part)
        token = _rendering.set(rendering)
        try:
            return Statement(rendering.text(query), rendering.values)
        finally:
            _rendering.reset(token)


@cache
def statements_in(file: Path) -> dict[str, str]:
    """Split a file at its `-- name:` lines. Jinja tags in its header apply to every statement."""
    header, *rest = _NAME.split(file.read_text(encoding="utf-8") if file.exists() else "")
    shared = _COMMENT.sub("", header).strip()
    bodies = (shared + _END.sub("", body) for body in rest[1::2])
    return dict(zip(rest[::2], bodies, strict=True))


@cache
def _environment(dialect: str) -> jinja2.Environment:
    def source(name: str) -> str:
        """`PATH:NAME` is one statement, and `PATH` alone a file of macros."""
        path, _, statement = name.partition(":")
        files = [SQL_FOLDER / f"{path}{suffix}.sql" for suffix in (f".{dialect}", "")]
        if not statement:
            return next(file for file in files if file.exists()).read_text(encoding="utf-8")
        return next(found[statement] for found in map(statements_in, files) if statement in found)

    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(source),
        undefined=jinja2.StrictUndefined,
        # Escaping never fires, since `_write` marks all output safe. It is on so that the output
        # of macros and blocks is marked too, and is not taken for a value.
        autoescape=True,
        finalize=_write,
        auto_reload=False,
    )
    environment.filters |= {"code": _code, "name": Name}
    environment.globals["in_part"] = _in_part
    for name in f"macros/{dialect}", "macros/common":
        exported = vars(environment.get_template(name).module)
        environment.globals |= {key: value for key, value in exported.items() if key[0] != "_"}
    return environment


@jinja2.pass_context  # keeps Jinja from binding a constant once, at compile time
def _write(_: object, value: Any) -> Markup:
    return Markup(_rendering.get().write(value))


def _code(value: Any) -> Any:
    """For macros, whose arguments are expressions written in a template."""
    return Markup(value) if isinstance(value, str) else value


def _in_part(column: str) -> Markup:
    part = _rendering.get().part
    return Markup(f"{column} BETWEEN {part.first} AND {part.last}" if part else "TRUE")


def _without_nul(text: str) -> str:
    if "\0" in text:
        raise InputError(f"{text!r} holds a NUL character, which SQL cannot. Remove it.")
    return text

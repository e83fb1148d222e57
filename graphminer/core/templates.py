"""Turns a `Query` into a statement and its bound values.

Inside `{{ }}`, a table or name is quoted, a query becomes a subquery, a whole number is written
out, and anything else is bound. So text cannot reach a statement as code unless it is `Code`.
"""

import re
import sys
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import jinja2.bccache
from markupsafe import Markup

from graphminer.core.errors import InputError
from graphminer.core.queries import Code, Name, Query, Table

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the folder inside the package, and a checkout beside it.
SQL_FOLDER = _PACKAGE / "sql" if (_PACKAGE / "sql").is_dir() else _PACKAGE.parent / "sql"

_NAME = re.compile(
    r"^-- name: (\w+)(?: \((?:partition by (.+?))?(?:, )?(for each worker|by hashing)?\))?\n", re.M
)
_COMMENT = re.compile(r"^--.*\n", re.MULTILINE)
_END = re.compile(r";\n(\n|--.*\n)*\Z")
_SLOT = re.compile(r"\0(\d+)\0")


@dataclass(frozen=True)
class Statement:
    """SQL with a numbered slot for each value, until a driver's placeholders replace them."""

    text: str
    values: list[Any] = field(default_factory=list)

    def with_placeholders(self, pattern: str) -> str:
        """Return the text with `pattern`, such as `$p{}`, in each slot."""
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
    values: list[Any] = field(default_factory=list)

    def text(self, query: Query) -> str:
        template = _compiled(self.templates.dialect, query.file, query.name)
        context = template.new_context(query.arguments)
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
            case Statement(text, values) if not self.values:  # its slots count from 0
                self.values += values
                return f"(\n{text}\n)"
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

    def render(self, query: Query) -> Statement:
        rendering = _Rendering(self)
        token = _rendering.set(rendering)
        try:
            return Statement(rendering.text(query), rendering.values)
        finally:
            _rendering.reset(token)


class Template(NamedTuple):
    """A named statement, as it is written, and how its `-- name:` line shares it out."""

    text: str
    partition_by: tuple[str, ...]
    manner: str | None  # `for each worker` or `by hashing`


@cache
def template(dialect: str, file: str, name: str) -> Template:
    for found in map(_templates_in, _paths(dialect, file)):
        if name in found:
            return found[name]
    raise LookupError(f"sql/{file}.sql has no statement with the line '-- name: {name}'.")


def _paths(dialect: str, file: str) -> list[Path]:
    paths = (SQL_FOLDER / f"{file}{suffix}.sql" for suffix in (f".{dialect}", ""))
    return [path for path in paths if path.exists()]


@cache
def _templates_in(path: Path) -> dict[str, Template]:
    """Split a file at its `-- name:` lines. Jinja tags in its header apply to every statement."""
    header, *rest = _NAME.split(path.read_text(encoding="utf-8"))
    shared = _COMMENT.sub("", header).strip()
    return {
        name: Template(shared + _END.sub("", body), tuple(by.split(", ") if by else ()), manner)
        for name, by, manner, body in zip(
            rest[::4], rest[1::4], rest[2::4], rest[3::4], strict=True
        )
    }


class _Compiled(jinja2.FileSystemBytecodeCache):
    """Keeps compiled templates beside their source, where it may, as Python does its modules."""

    def __init__(self, dialect: str) -> None:
        # What a template compiles to also depends on Jinja, and on the settings in this file.
        self._origin = f"{jinja2.__version__} {Path(__file__).stat().st_mtime_ns}"
        super().__init__(str(SQL_FOLDER / "__pycache__"), f"%s.{dialect}.cache")

    def get_source_checksum(self, source: str) -> str:
        return super().get_source_checksum(self._origin + source)

    def load_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        try:
            super().load_bytecode(bucket)
        except Exception:  # another user's file, or a damaged one
            bucket.reset()

    def dump_bytecode(self, bucket: jinja2.bccache.Bucket) -> None:
        if not sys.dont_write_bytecode:
            with suppress(OSError):
                Path(self.directory).mkdir(exist_ok=True)
                super().dump_bytecode(bucket)


@cache
def _compiled(dialect: str, file: str, name: str) -> jinja2.Template:
    template = _environment(dialect).get_template(f"{file}:{name}")
    # Each rendering copies the globals, and Jinja's ChainMap of them makes that slow.
    template.globals = dict(template.globals)
    return template


@cache
def _environment(dialect: str) -> jinja2.Environment:
    def source(name: str) -> str:
        """`PATH:NAME` is one statement, and `PATH` alone a file of macros."""
        file, _, statement = name.rpartition(":")
        if file:
            return template(dialect, file, statement).text
        return _paths(dialect, name)[0].read_text(encoding="utf-8")

    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(source),
        undefined=jinja2.StrictUndefined,
        # Escaping never fires, since `_write` marks all output safe. It is on so that the output
        # of macros and blocks is marked too, and is not taken for a value.
        autoescape=True,
        finalize=_write,
        auto_reload=False,
        bytecode_cache=_Compiled(dialect),
    )
    environment.filters |= {"code": _code, "name": Name}
    environment.globals |= {"in_partition": _in_partition, "partition": None, "worker": None}
    for name in f"macros/{dialect}", "macros/common":
        exported = vars(environment.get_template(name).module)
        environment.globals |= {key: value for key, value in exported.items() if key[0] != "_"}
    for prefix, name in {"bits": "bitsets", "sketches": "sketches", "model": "model"}.items():
        environment.globals[prefix] = environment.get_template(f"macros/{name}").module
    return environment


@jinja2.pass_context  # keeps Jinja from binding a constant once, at compile time
def _write(_: object, value: Any) -> Markup:
    return Markup(_rendering.get().write(value))


def _code(value: Any) -> Any:
    """Mark a macro's argument as SQL, since it is an expression written in a template."""
    return Markup(value) if isinstance(value, str) else value


@jinja2.pass_context
def _in_partition(context: jinja2.runtime.Context, column: str | Name) -> Markup:
    if not (partition := context["partition"]):
        return Markup("TRUE")
    column = _rendering.get().write(column) if isinstance(column, Name) else column
    return Markup(f"{column} BETWEEN {partition.first} AND {partition.last}")


def _without_nul(text: str) -> str:
    if "\0" in text:
        raise InputError(f"{text!r} holds a NUL character, which SQL cannot. Remove it.")
    return text

"""Fills the templates. Whatever goes into one is escaped, so users' text stays text."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, cast

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from graphminer.core.words import counted, label_text, local_time, visible
from graphminer.report.drawing.scales import number

_LONGEST_LABEL = 60
_MOST_ITEMS = 12


def render(template: str, /, **values: Any) -> bytes:
    return _environment().get_template(template).render(values).encode()


@cache
def macro(template: str, name: str) -> Callable[..., Markup]:
    return cast(Callable[..., Markup], getattr(_environment().get_template(template).module, name))


def cut(value: Any, longest: int = _LONGEST_LABEL) -> str:
    text = str(value)
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def figure(value: Any) -> str:
    """Write any value of a summary for people."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case float():
            return number(value) if math.isfinite(value) else ""
        case list() | tuple():
            more = ", …" if len(value) > _MOST_ITEMS else ""
            return ", ".join(map(cut, value[:_MOST_ITEMS])) + more
        case dict():
            return ", ".join(f"{key}={figure(item)}" for key, item in value.items())
    return cut(value, 300)


def _shown(value: Any) -> Any:
    # Markup, which only the templates make, is a subclass and passes untouched.
    return visible(value) if type(value) is str else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(cut=cut, figure=figure, counted=counted)
    environment.filters.update(label=label_text, local_time=local_time)
    return environment

"""Writes a gm_params.toml that has the defaults."""

import json
import textwrap
from collections.abc import Iterable, Mapping

from graphminer.core.settings import Option

_PREAMBLE = """\
# GraphMiner's settings, each with its default. Keep only those that you change, if you like.
#
# gm reads this file from the current folder, or from --config. An environment variable, such as
# GM_PAGERANK_DAMPING, beats it, and a flag beats both. A path here is relative to this file.
"""


def with_defaults(tables: Mapping[str, Iterable[Option]]) -> str:
    sections = [
        f"[{table}]\n" + ("\n".join(map(_entry, options)) or "# No settings.\n")
        for table, options in tables.items()
    ]
    return "\n".join([_PREAMBLE, *sections])


def _entry(option: Option) -> str:
    choices = f" One of: {', '.join(option.choices)}." if option.choices else ""
    comment = textwrap.fill(option.help + choices, 98, initial_indent="# ", subsequent_indent="# ")
    if option.default is None:  # TOML has no word for that
        return f"{comment}\n# {option.name} =\n"
    return f"{comment}\n{option.name} = {json.dumps(option.default)}\n"

"""Writes Graph's methods and gm_params.toml, from the declarations of the analyses.

The methods are written out, since an editor completes only what it can read in a file.
"""

import inspect
import subprocess
import sys
import textwrap
from pathlib import Path

from graphminer.analyses import declared
from graphminer.analyses.base import Analysis
from graphminer.core.keywords import in_keywords
from graphminer.core.settings import Option

ROOT = Path(__file__).resolve().parent.parent
METHODS = ROOT / "graphminer" / "api" / "methods.py"

_HEAD = '''"""`Graph` has a method for each analysis. `make generate` writes this file."""

import os
from typing import Any, Literal

from graphminer.api.results import Result
from graphminer.core.settings import Data, Nodes


class AnalysisMethods:
    def _run(self, analysis: str, arguments: dict[str, Any]) -> Result:
        raise NotImplementedError
'''
_TYPES = {Path: "str | os.PathLike[str]", tuple: "Nodes"}


def methods() -> str:
    text = "\n".join([_HEAD, *map(_method, declared().values())])
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(METHODS)]
    return subprocess.check_output(command, input=text, encoding="utf-8")


def _method(kind: type[Analysis]) -> str:
    options = kind.options()
    parameters = ", ".join(["self", *(["*"] if options else []), *map(_parameter, options)])
    paragraphs = [_wrapped(each) for each in (inspect.getdoc(kind) or "").split("\n\n")]
    if options:
        helps = (_wrapped(f"{each.name}: {each.help}", indent=12, hanging=16) for each in options)
        paragraphs.append("\n".join([_wrapped("Args:"), *helps]))
    docstring = "\n\n".join(paragraphs).lstrip()
    return (
        f"    def {kind.name.replace('-', '_')}({parameters}) -> Result:\n"
        f'        """{docstring}\n        """\n'
        f"        return self._run({kind.name!r}, locals())\n"
    )


def _parameter(option: Option) -> str:
    type = _TYPES.get(option.kind, option.kind.__name__)
    if option.takes_data:
        type += " | Data"
    if option.choices:
        type = f"Literal{list(option.choices)}"
    return f"{option.name}: {type}{' | None' * (option.default is None)} = {option.default!r}"


def _wrapped(text: str, indent: int = 8, hanging: int = 8) -> str:
    words = in_keywords(" ".join(text.split()))
    return textwrap.fill(words, 100, initial_indent=" " * indent, subsequent_indent=" " * hanging)


if __name__ == "__main__":
    METHODS.write_text(methods(), encoding="utf-8")
    params = subprocess.check_output([sys.executable, "-m", "graphminer", "params"], cwd=ROOT)
    (ROOT / "gm_params.toml").write_bytes(params)

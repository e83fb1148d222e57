"""Writes a page that stands by itself, outside an output folder."""

from contextlib import suppress
from pathlib import Path

from graphminer.core.errors import InputError, UsageError
from graphminer.core.messages import ref
from graphminer.core.new_files import Inputs, new_file

_MARK = b'<meta name="generator" content="GraphMiner">'  # base.html has it


def is_page(path: Path) -> bool:
    """Tell whether a name is that of a page. A folder that has such a name stays a folder."""
    return path.suffix.lower() == ".html" and not path.is_dir()


def check_page(path: Path, *, replace: bool | None = None) -> None:
    """A page may take the place of one that gm made. `replace` is None if it is no option."""
    if not is_page(path):
        raise UsageError(f"{ref('out')} takes the name of a page, such as case.html.")
    if not path.parent.is_dir():
        raise InputError(
            f"There is no folder {path.parent}. Make it, or choose another {ref('out')}."
        )
    with suppress(OSError), path.open("rb") as file:
        if not replace and _MARK not in file.read(1000):
            remedy = "Move it" if replace is None else f"Add {ref(replace=True)} to overwrite it"
            raise InputError(
                f"{path} exists, and gm did not make it. {remedy}, or choose another {ref('out')}."
            )


def write_page(path: Path, page: bytes, inputs: Inputs, *, replace: bool | None = None) -> None:
    check_page(path, replace=replace)
    with new_file(path, True, inputs) as file:
        file.write(page)

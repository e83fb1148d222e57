"""The files that gm made in a folder. It overwrites and removes no other."""

import errno
import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from graphminer.core.errors import InputError
from graphminer.core.messages import ref
from graphminer.core.new_files import UNFINISHED, Inputs, clear_unfinished, whole_file

MANIFEST = ".graphminer.json"
BATCH = "gm batch"  # the maker of files that compare graphs, and so belong to none
OVERLAYS = "comparison-plots"  # no graph's name has a hyphen, so this is no dataset's folder
# A manifest may come with a folder from anywhere, so it can name nothing outside that folder.
_OWN_NAME = re.compile(rf"(plots/|{OVERLAYS}/)?\w[\w-]*\.\w+")


class OwnFiles:
    """A folder's manifest: which graph its files describe, and which analysis each came from."""

    def __init__(self, folder: Path, inputs: Inputs) -> None:
        self.folder = folder
        self._inputs = inputs
        self.graph: dict[str, Any] = {}
        self.makers: dict[str, str | None] = {}
        manifest = folder / MANIFEST
        if not os.path.lexists(manifest):
            return
        try:
            content = json.loads(manifest.read_bytes())
            self.graph, listed = dict(content["graph"]), dict(content["files"])
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{manifest}, which lists the files that gm made, is damaged. "
                f"Remove it and those files, or choose another folder with {ref('out')}."
            ) from None
        self.makers = {name: maker for name, maker in listed.items() if self._could_be_own(name)}

    def check_free(self, names: Iterable[str]) -> None:
        """Raise unless all these files can be written."""
        paths = {name: self.folder / name for name in names}
        for parent in {path.parent for path in paths.values()}:
            if parent.is_dir():
                tempfile.TemporaryFile(dir=parent, prefix=".", suffix=UNFINISHED).close()
            elif os.path.lexists(parent):
                raise _in_the_way(parent)
        for name, path in paths.items():
            self._inputs.check_spared(path)
            if name not in self.makers and os.path.lexists(path):
                raise _in_the_way(path)

    def remove(self, names: Iterable[str]) -> None:
        """Remove these files of gm's own. One that has become an input is the user's."""
        for name in names:
            if (path := self.folder / name) not in self._inputs:
                path.unlink(missing_ok=True)
            del self.makers[name]
        clear_unfinished(self.folder / "plots")  # this run may write none

    @contextmanager
    def claiming(
        self, graph: Mapping[str, Any], makers: Mapping[str, str | None]
    ) -> Iterator[None]:
        """List files before they exist, so that no crash leaves one that gm does not know."""
        self.graph = dict(graph)
        self.makers |= makers
        self._save()
        try:
            yield
        except BaseException:
            self.makers = {name: by for name, by in self.makers.items() if self._could_be_own(name)}
            with suppress(OSError):  # the first failure is the one to report
                self._save()
            raise

    def writing(self, name: str) -> AbstractContextManager[BinaryIO]:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        return whole_file(path, self._inputs)

    def _save(self) -> None:
        with self.writing(MANIFEST) as file:
            file.write(json.dumps({"graph": self.graph, "files": self.makers}, indent=1).encode())

    def _could_be_own(self, name: str) -> bool:
        path = self.folder / name
        return bool(_OWN_NAME.fullmatch(name)) and path.is_file() and not path.is_symlink()


@contextmanager
def as_input_errors(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        is_file = isinstance(error, FileExistsError) and not folder.is_dir()
        cause = "it is not a folder" if is_file else (error.strerror or str(error)).lower()
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        remedy = "Free some space" if is_full else "Put that right"
        raise InputError(
            f"The results cannot be written to {folder}: {cause}. "
            f"{remedy}, or choose another folder with {ref('out')}."
        ) from error


def _in_the_way(path: Path) -> InputError:
    return InputError(
        f"{path} is in the way, and gm did not make it, so it is left alone. "
        f"Move it, or choose another folder with {ref('out')}."
    )

"""The files that a path stands for: itself, one in an archive, or the parts of a graph."""

import glob
import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from graphminer.core.errors import InputError
from graphminer.readers.io.archives import Archive, archive_kind
from graphminer.readers.io.file_names import (
    are_parts,
    graph_files,
    graph_members,
    is_compressed,
    is_graph_name,
    is_pattern,
    listed,
    unreadable,
)
from graphminer.readers.io.streams import compression_of, decompressed, explained, peeked

_LARGE_BYTES = 30_000_000
_COMPRESSION_RATIO = 3


def split_member(path: str) -> tuple[str, str | None]:
    """Split `a.zip/b/c.txt` into the archive and the name in it."""
    if path != "-" and not os.path.lexists(path):
        for parent in Path(path).parents:
            if os.path.isfile(parent):  # noqa: PTH113 (Path.is_file raises where access is denied)
                return str(parent), Path(path).relative_to(parent).as_posix()
    return path, None


def files_on_disk(path: str, node_lists: bool = False) -> list[str]:
    """List a path's files in order. One that does not exist is left for its reader to refuse."""
    if path != "-" and os.path.isdir(path):  # noqa: PTH112
        return _in_folder(Path(path), node_lists)
    if not is_pattern(path) or split_member(path)[1]:
        return [split_member(path)[0]]
    matches = filter(os.path.isfile, glob.glob(path, recursive=True))  # noqa: PTH207
    if not path.endswith(".log"):  # such files are passed over, unless they are asked for
        matches = filter(lambda match: is_graph_name(Path(match).name, node_lists), matches)
    if files := list(matches):
        return sorted(files, key=_in_order)
    raise InputError(f"No graph file matches {path}. Check the pattern and the folder.")


def graph_paths(path: str, node_lists: bool = False) -> list[str]:
    """Return the paths to read as one graph, with an archive's member spelt out.

    With `node_lists`, a nodes.csv is not passed over for the edges.csv beside it.
    """
    if split_member(path)[1]:
        return [path]
    files = files_on_disk(path, node_lists)
    return _in_archive(files[0], node_lists) if len(files) == 1 else files


def is_parts_folder(folder: Path) -> bool:
    """Return whether a job plainly wrote the folder as one table. g1 and g2 may be two graphs."""
    names = [file.name for file in _with_partitions(folder)]
    written_by_job = (folder / "_SUCCESS").exists() or are_parts(names, surely=True)
    return bool(names) and written_by_job


def fingerprint(path: str, node_lists: bool = False) -> str | None:
    """Hash the bytes of every file. Return None for what can be read only once."""
    digests = []
    for name in files_on_disk(path, node_lists):
        try:
            if name == "-" or not Path(name).is_file():
                return None
            with Path(name).open("rb") as file:
                digests.append(hashlib.file_digest(file, "sha256").hexdigest())
        except OSError as error:
            raise unreadable(name, error) from None
    return hashlib.sha256("".join(digests).encode()).hexdigest() if digests[1:] else digests[0]


def is_large(path: str) -> bool:
    """Return whether the files' size suggests some millions of edges."""
    try:
        sizes = [
            Path(name).stat().st_size * (_COMPRESSION_RATIO if is_compressed(name) else 1)
            for name in files_on_disk(path)
            if name != "-"
        ]
    except (OSError, InputError):
        return False
    return sum(sizes) >= _LARGE_BYTES


def _in_folder(folder: Path, node_lists: bool) -> list[str]:
    if any((folder / log).is_dir() for log in ("_delta_log", ".hoodie")):
        raise InputError(
            f"{folder} is a Delta or Hudi table, whose files also hold deleted rows. "
            "Export its edges as Parquet or CSV."
        )
    files = _with_partitions(folder, node_lists)
    if not files:
        raise InputError(f"{folder} is a folder with no graph file in it. Check its name.")
    if is_parts_folder(folder) or are_parts([file.name for file in files]):
        return sorted(map(str, files), key=_in_order)
    names = graph_members([file.relative_to(folder).as_posix() for file in files], node_lists)
    if len(names) == 1:
        return [str(folder / names[0])]
    raise InputError(
        f"{folder} is a folder with several graphs: {listed(names)}. Name one, use gm batch for "
        f"each in turn, or give the pattern '{folder / '*'}' if they are parts of one graph."
    )


def _with_partitions(folder: Path, node_lists: bool = False) -> list[Path]:
    """List a folder's graph files, with those in Spark's and Hive's folders such as year=2024."""
    files = graph_files(folder, node_lists)
    for inner in folder.glob("*=*"):
        if inner.is_dir() and not inner.is_symlink():
            files += _with_partitions(inner, node_lists)
    return files


def is_archive(path: str) -> bool:
    with _unpacked(path) as (_, _, kind):
        return bool(kind)


@contextmanager
def _unpacked(path: str) -> Iterator[tuple[IO[bytes], str, str]]:
    """Yield a file's decompressed bytes, its compression, and the kind of archive, if it is one."""
    packing = kind = ""
    with explained(path, lambda: packing or kind), Path(path).open("rb") as file:
        packing = compression_of(peeked(file)[0])
        file.seek(0)
        with decompressed(file, packing) as stream:
            kind = archive_kind(peeked(stream)[0])
            yield stream, packing, kind


def _in_archive(path: str, node_lists: bool) -> list[str]:
    if path == "-" or not os.path.isfile(path):  # noqa: PTH113
        return [path]
    with _unpacked(path) as (stream, packing, kind):
        # A compressed zip cannot seek from its end; `InputSource` opens a copy.
        if not kind or (kind == "zip" and packing):
            return [path]
        stream.seek(0)
        archive = Archive(path, kind, stream)
        if archive.is_workbook:
            return [path]
        graphs = archive.graphs(node_lists)
    # In a tar, each part would cost a pass over all of them.
    together = kind == "zip" and len({Path(name).parent for name in graphs}) == 1
    if not (together and are_parts([Path(name).name for name in graphs], surely=True)):
        graphs = [archive.only(graphs)]
    return [f"{path}/{name}" for name in sorted(graphs, key=_in_order)]


def _in_order(path: str) -> list[str]:
    """Return a sort key that puts part-2 before part-10."""
    return [piece.zfill(20) if piece.isdigit() else piece for piece in re.split(r"(\d+)", path)]

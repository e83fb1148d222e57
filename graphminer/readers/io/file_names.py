"""Judges files by their names alone."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from graphminer.core.errors import InputError
from graphminer.core.words import abridged

_COMPRESSION = re.compile(
    r"(?<=.)\.(gz|bz2|xz|zst|zip|tgz|tbz2?|txz|snappy|tar(\.\w+)?)$", re.IGNORECASE
)
_FORMAT = re.compile(
    r"(?<=.)\.(txt|csv|tsv|tab|psv|dat|edges|edgelist|el|wel|e|ncol|adjlist|mtx|parquet|xlsx"
    r"|gml|graphml|gexf|net|paj|graph|metis|gr|dimacs|sif|jsonl|ndjson|json)$",
    re.IGNORECASE,
)
_NOT_A_GRAPH = re.compile(
    r"""
      ^(\.|~\$) | ~$                                    # hidden, or left by an editor
    | ^(readme|licen[cs]e|copying|notice|changelog|makefile|citation\.cff)($|[._-])
    | ^_(success|metadata|common_metadata|started_|committed_) | \.crc$     # left by a job
    | ^(thumbs\.db|(md5|sha\d+)sums?(\.txt)?|manifest(\.txt)?|citation(\.txt)?)$ | \.(md5|sha\d+)$
    | ^(meta|ent|rel)\.(?!(txt|csv|tsv|edges)\b)        # KONECT's side files
    | \.(md|rst|html?|pdf|png|jpe?g|svg|bib|log|bak)$
    | \.(py|pyc|ipynb|sh|bat|ps1|r|m|sql|toml|ya?ml|json|ini|cfg|properties)$
    """,
    re.IGNORECASE | re.VERBOSE,
)
_NODE_LIST = re.compile(
    r"(^|[._-])(priors?|nodes|nodelist|vertices|labels|node_attrs)(\.[a-z0-9]+)*$|\.v$",
    re.IGNORECASE,
)
# As in random-1000-nodes.txt, which is no list of nodes.
_SIZE_IN_NAME = re.compile(r"[._-]\d+[km]?[._-]nodes", re.IGNORECASE)
# As Spark, Hadoop, Dask, Hive and BigQuery name their output.
_PART = re.compile(r"part[._-]?([mr]-)?\d+|\d{6}_\d+|.*(-\d{5}-of-\d{5}|\d{12}(\.|$))")
_COUNTER = re.compile(r"[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}|\d+|(?<=^x)[a-z]{2}$")
_WILDCARD = re.compile(r"[*?]|\[.+\]")


def stem(path: str) -> str:
    """Return the file's name without its folders and its compression and format suffixes.

    >>> stem("snap/email-Enron.txt.gz"), stem("out.advogato")
    ('email-Enron', 'advogato')
    """
    if path == "-":
        return "stdin"
    name = Path(os.path.normpath(Path(path).absolute())).name
    if is_pattern(path):
        name = _WILDCARD.split(name)[0].rstrip("._-0123456789")
        if name in ("", "part", "x"):
            return stem(str(Path(path).parent))
    name = _FORMAT.sub("", _COMPRESSION.sub("", name)).removesuffix(".snappy")
    return name.removeprefix("out.").removeprefix("download.tsv.") or name


def suffix(path: str) -> str:
    """Return the suffix under any compression's, in lower case: ".mtx" for a.MTX.gz."""
    return Path(_COMPRESSION.sub("", Path(path).name)).suffix.lower()


def is_compressed(path: str) -> bool:
    return _COMPRESSION.search(path) is not None


def is_pattern(path: str) -> bool:
    # A file that is really called a[1].csv comes first.
    return _WILDCARD.search(path) is not None and not os.path.lexists(path)


def is_graph_name(name: str, node_lists: bool = False) -> bool:
    if _NOT_A_GRAPH.search(name):
        return False
    return node_lists or not _NODE_LIST.search(_SIZE_IN_NAME.sub("", name))


def are_parts(names: Sequence[str], surely: bool = False) -> bool:
    """Return whether files are named like a job's parts or, less surely, differ only in a count."""
    if all(map(_PART.match, names)):
        return True
    return not surely and len({_COUNTER.sub("0", name) for name in names}) == 1


def graph_members(names: Sequence[str], node_lists: bool = False) -> list[str]:
    """Select the files of a download that may be graphs, and if asked lists of nodes."""
    graphs = [
        name
        for name in names
        if is_graph_name(Path(name).name, node_lists)
        and not any(re.match(r"__MACOSX|\.[^.]", folder) for folder in Path(name).parts[:-1])
    ]
    # SuiteSparse puts a_coord.mtx beside a.mtx, and Newman describes a.gml in a.txt.
    main = min(graphs, key=lambda name: (len(stem(name)), suffix(name) == ".txt"), default="")
    beside = {".mtx": r"_\w+\.(mtx|txt)", ".gml": r"\.txt"}.get(suffix(main))
    if beside:
        side_file = re.compile(re.escape(main.rpartition(".")[0]) + beside)
        return [name for name in graphs if not side_file.fullmatch(name)]
    return graphs


def listed(names: Sequence[str], longest: int = 200, most: int = 10) -> str:
    """Join names from a folder or an archive, made short and harmless for a message."""
    safe = [name[:longest] if name.isprintable() else ascii(name[:longest]) for name in names]
    return abridged(safe, most)


def graph_files(folder: Path, node_lists: bool = False) -> list[Path]:
    """Return the files directly in a folder that may be graphs, judged by name alone."""
    try:
        files = (path for path in folder.iterdir() if path.is_file())
        return sorted(path for path in files if is_graph_name(path.name, node_lists))
    except OSError as error:
        raise unreadable(str(folder), error) from None


def unreadable(path: str, error: OSError) -> InputError:
    """Turn an operating system's error into an InputError."""
    if isinstance(error, FileNotFoundError):
        return InputError(f"{path} does not exist. Check the name and the folder.")
    if isinstance(error, IsADirectoryError):
        return InputError(f"{path} is a folder. Name a file in it, or use gm batch for them all.")
    return InputError(f"{path} cannot be read: {error.strerror or error}.")

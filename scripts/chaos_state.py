"""What a chaos run finds in the database, in the output folder, and lying about."""

import json
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psycopg2

from graphminer.core.events import Listener
from graphminer.engines.embedded import EmbeddedServer
from graphminer.store.catalog import GRAPH_TABLES

_SCHEMAS = "SELECT nspname FROM pg_namespace WHERE nspname LIKE 'gm%'"
_TABLES = """
SELECT nspname, relname, relpersistence
FROM pg_class JOIN pg_namespace ON relnamespace = pg_namespace.oid
WHERE relkind = 'r' AND nspname NOT IN ('pg_catalog', 'information_schema')
"""
_ENDINGS = {".png": b"IEND\xaeB`\x82", ".html": b"</html>", ".json": b"}"}
_MOMENT = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+\+00:00")  # these differ from run to run
# The part that analyses bring up to date in steps: the findings, the history, the emptied tables.
SHARED = "shared tables"


@dataclass
class State:
    # By schema and part: what the catalogue says of the part, and all the rows of its tables.
    stored: dict[tuple[str, str], str] = field(default_factory=dict)
    # Schemas and tables that belong to no graph.
    strays: list[str] = field(default_factory=list)
    # A CSV file's bytes. Other files hold times, so of them only whether they are whole.
    files: dict[str, bytes | bool] = field(default_factory=dict)


def read_state(home: Path, out: Path) -> State:
    state = State()
    with closing(EmbeddedServer(home, Listener())) as server:
        arguments: dict[str, Any] = server.connect_args
        with closing(psycopg2.connect(**arguments)) as connection, connection.cursor() as cursor:
            _read_database(cursor, state)
    for path in out.rglob("*"):
        if path.is_file():
            content = path.read_bytes()
            ending = _ENDINGS.get(path.suffix)
            name = str(path.relative_to(out))
            state.files[name] = content.rstrip().endswith(ending) if ending else content
    return state


def _read_database(cursor: Any, state: State) -> None:
    def rows(sql: str) -> list[Any]:
        cursor.execute(sql)
        return sorted(cursor.fetchall(), key=repr)

    tables = {(schema, name): kind for schema, name, kind in rows(_TABLES)}
    for (schema,) in rows(_SCHEMAS):
        if not tables.pop((schema, "_graphminer"), None):
            state.strays.append(schema)
            continue
        entry = {key: json.loads(value) for key, value in rows(f"TABLE {schema}._graphminer")}
        for part, record, own in _parts(schema, entry):
            content = [tables.pop(each, None) and rows(f"TABLE {'.'.join(each)}") for each in own]
            state.stored[schema, part] = _MOMENT.sub("", repr((record, own, content)))
    for (schema, name), kind in tables.items():
        is_derived = kind == "u" and name.startswith("_") and schema not in state.strays
        if not is_derived:
            state.strays.append(f"{schema}.{name}")


def _parts(schema: str, entry: dict[str, Any]) -> Iterator[tuple[str, Any, list[tuple[str, str]]]]:
    """Divide a whole catalogue into named parts, each with its record and its tables."""
    unclaimed = {*entry.pop("tables"), *entry.pop("emptied")}

    def claim(names: Iterable[str]) -> list[tuple[str, str]]:
        own = sorted(unclaimed.intersection(names))
        unclaimed.difference_update(own)
        return [(schema, name) for name in own]

    shared = {"waiting": sorted(entry.pop("waiting").items())}
    for analysis, record in entry.pop("results").items():
        record["summary"].pop("seconds", None)
        shared[analysis] = record.pop("findings", None)
        yield analysis, record, claim(record["tables"])
    exported = [tuple(export["table"]) for export in entry["exports"].values()]
    yield "graph", entry, [*claim(GRAPH_TABLES), *exported]
    yield SHARED, shared, claim(unclaimed)


def litter(home: Path, temporary: Path) -> Iterator[str]:
    """What should not be there while no gm runs."""
    area = home / "gm-server"
    data = area / "data"
    paths = [area / "socket", area / "data.new", data / "postmaster.pid", *temporary.iterdir()]
    paths += [*data.glob("pg_dynshmem/*"), *data.glob("base/pgsql_tmp/*")]
    yield from (str(path) for path in paths if os.path.lexists(path))
    # PostgreSQL takes the key of its System V segment from the data folder's inode.
    for line in Path("/proc/sysvipc/shm").read_text().splitlines()[1:]:
        key, segment = line.split()[:2]
        if (int(key) - data.stat().st_ino) % 2**32 == 0:
            yield f"the shared memory segment {segment}"

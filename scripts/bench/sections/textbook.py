"""PageRank on a loaded graph: gm beside the textbook SQL, on one stock server."""

import json
import secrets
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from functools import partial

import psycopg2
from psycopg2.extensions import cursor as Cursor

from .. import answers
from ..bench import Bench
from ..contenders import TEXTBOOK
from ..gm import SQL, Gm, Variant
from ..graphs import Graph
from ..markdown import megabytes, per_edge, ratio, say, seconds, table
from ..measuring import BenchError, Run, measure, program
from ..stock import stock_server

USES_GRAPHS = True


def run(bench: Bench) -> None:
    say("## PageRank beside the textbook SQL")
    with nullcontext((bench.url, None)) if bench.url else stock_server() as (url, pid_file):
        with _session(url) as cursor:
            cursor.execute("SHOW server_version")
            settings = "the given server's" if bench.url else "default"
            say(
                f"On PostgreSQL {cursor.fetchone()[0]}, with {settings} settings, and the plain "
                "copy already loaded. *PageRank* includes building gm's blocks and storing its "
                "result. *Process* adds starting Python and writing the CSV file."
            )
        gm = Gm(bench.new_folder(), Variant(db=url), pid_file)
        for graph in bench.graphs:
            say(graph.heading)
            attempts = {TEXTBOOK: _textbook, "gm": _gm}
            runs = bench.best_runs({n: partial(f, bench, graph, gm) for n, f in attempts.items()})
            table([_row(name, each, graph, runs.get(TEXTBOOK)) for name, each in runs.items()])
            outs = {name: each.out for name, each in runs.items()}
            for fault in answers.faults(graph, outs, ["pagerank"]):
                bench.fault(fault)
            if TEXTBOOK in runs:
                bench.textbook_seconds[graph] = runs[TEXTBOOK].facts["seconds"]


def _textbook(bench: Bench, graph: Graph, gm: Gm) -> Run:
    schema, out = _unused_name(), bench.new_folder()
    with _session(gm.variant.db) as cursor, graph.plain.open() as file:
        cursor.execute(f"CREATE SCHEMA {schema}; SET search_path = {schema}")
        try:
            cursor.execute((SQL / "textbook" / "create.sql").read_text())
            cursor.copy_from(file, "edges")
            if not graph.directed:
                cursor.execute((SQL / "textbook" / "mirror.sql").read_text())
            cursor.execute("VACUUM ANALYZE edges")
            done = measure(
                program("textbook", schema, out), {"BENCH_DB": gm.variant.db}, gm.pid_file
            )
            stored = sum(gm.numbers("stored_bytes", schema))
        finally:
            cursor.execute(f"DROP SCHEMA {schema} CASCADE")
    done.out, done.facts = out, json.loads(done.output) | {"stored": stored}
    return done


def _gm(bench: Bench, graph: Graph, gm: Gm) -> Run:
    # Loaded anew for each run, so that none finds its blocks already built.
    name = _unused_name()
    gm.run("load", graph.plain, "--name", name, f"--{graph.direction}")
    try:
        done = gm.mine(bench.new_folder(), "pagerank", name, "--no-plots")
        stored = sum(gm.numbers("stored_bytes", f"gm_{name}"))
    finally:
        gm.run("drop", name)
    done.facts = done.facts["analyses"]["pagerank"] | {"stored": stored}
    return done


def _row(name: str, done: Run, graph: Graph, textbook: Run | None) -> dict[str, str]:
    inside = done.facts["seconds"]
    return {
        "Contender": name,
        "Steps": str(done.facts["iterations"]),
        "PageRank": seconds(inside),
        "Speed-up": ratio(textbook.facts["seconds"], inside) if textbook else "",
        "Process": seconds(done.seconds),
        "Process's speed-up": ratio(textbook.seconds, done.seconds) if textbook else "",
        "Driver": megabytes(done.driver_bytes),
        "Server": megabytes(done.server_bytes),
        "Disk per edge": per_edge(done.facts["stored"], graph.edges),
        "L1 error": f"{answers.pagerank_error(graph, done.out):.1e}",
    }


def _unused_name() -> str:
    """The server may be the user's, with graphs of their own."""
    return f"bench_{secrets.token_hex(6)}"


@contextmanager
def _session(url: str) -> Iterator[Cursor]:
    try:
        with closing(psycopg2.connect(url)) as connection:
            connection.autocommit = True
            yield connection.cursor()
    except psycopg2.Error as error:
        # libpq quotes a URL that it cannot parse, password and all.
        cause = "its URL is not valid" if "invalid dsn" in str(error) else str(error).strip()
        raise BenchError(f"The server cannot be used: {cause}") from None

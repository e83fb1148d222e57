"""Kill gm or its server at seeded random moments; check that nothing is lost or left behind.

Run it as `python -m scripts.chaos`, on Linux. A cycle of commands first runs undisturbed, to learn
the state after each. Then each command is hit, and run again. Publishing is a twentieth of a
refresh, so half of the blows at one are aimed there. "rolled back" counts those that undid it.
"""

import argparse
import os
import random
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import chdir, suppress
from pathlib import Path

from graphminer.core.errors import DatabaseError
from scripts.chaos_log import NAME, store_log, write_log
from scripts.chaos_processes import Gm, all_have_ended, comes_true, descendants, end_all, prepare
from scripts.chaos_state import SHARED, State, litter, read_state

_ANALYZE = "analyze g --only degree,pagerank --out out --set pagerank.iterations="
_BYSTANDER = "analyze bystander.txt --only degree --no-plots --out bystander"
REFRESH = ("refresh", f"refresh {NAME} --show-sql")  # which tells how far it has got
CYCLE = [
    ("load", "load first.txt --name g --replace"),
    ("analysis", f"{_ANALYZE}2 --no-plots"),
    ("analysis", f"{_ANALYZE}3"),
    ("reload", "load second.txt --name g --replace"),
    ("analysis", f"{_ANALYZE}2 --no-plots"),
    REFRESH,
    REFRESH,
    ("drop", "drop g"),
]
# A few kills would not get round the whole cycle, so it is not worth rehearsing.
SHORT_CYCLE = [*CYCLE[:2], *CYCLE[-2:]]
BLOWS = [
    ("gm", signal.SIGKILL),
    ("gm", signal.SIGINT),
    ("gm", signal.SIGTERM),
    ("postmaster", signal.SIGKILL),
    ("backend", signal.SIGKILL),
    ("keeper", signal.SIGKILL),
]
_NODES, _EDGES = 300, 1500
_REFILL = b"DELETE FROM ONLY"  # how the publishing of each table begins


class Fault(Exception):
    """Something was lost or left behind, so later states would mean nothing."""


class Chaos:
    """It works in the current folder."""

    def __init__(self, seed: int, *, is_short: bool, only_refresh: bool) -> None:
        self._cycle = [REFRESH] * 3 if only_refresh else SHORT_CYCLE if is_short else CYCLE
        self._aimed_share = 1 if is_short else 0.5
        self._blows = BLOWS[::2] if is_short else BLOWS
        self.figures: Counter[tuple[str, str]] = Counter()
        self._random = random.Random(seed)
        self._home, self._out, self._temporary, self._log = (
            Path(name).absolute() for name in ("home", "out", "tmp", "gm.log")
        )
        self._states: list[State] = []  # before each step, and after the last
        self._seconds: list[float] = []
        self._refills = 0  # in one refresh
        self._temporary.mkdir()
        for name in [name for name in os.environ if name.startswith(("GM_", "PG"))]:
            if name != "GM_PG_BIN":
                del os.environ[name]
        os.environ.update(GM_HOME=str(self._home), TMPDIR=str(self._temporary))
        tempfile.tempdir = None

    def rehearse(self) -> None:
        for name in "first.txt", "second.txt", "bystander.txt":
            ends = [self._random.choices(range(_NODES), k=2) for _ in range(_EDGES)]
            Path(name).write_text("".join(f"{source} {target}\n" for source, target in ends))
        self._run(_BYSTANDER)
        store_log()
        self._states.append(self._state())
        for step, (kind, command) in enumerate(self._cycle):
            write_log(day=step + 1)
            self._seconds.append(self._run(command))
            if kind == "refresh":
                self._refills = self._refills_so_far()
            self._states.append(self._state())

    def strike(self, number: int) -> None:
        turn, step = divmod(number, len(self._cycle))
        kind, command = self._cycle[step]
        # Shifted in each cycle, so that every blow meets every step.
        victim, blow = self._blows[(step + turn) % len(self._blows)]
        if step == 0:
            shutil.rmtree(self._out, ignore_errors=True)
            store_log()
        write_log(day=step + 1)
        old, new = self._states[step : step + 2]
        gm, landed = self._hit(step, victim, blow)
        was_publishing = self._refills_so_far() > 0
        found = self._state()
        faults = list(_losses(found, old, new, kind))
        if gm.status == 0 and (found.stored, found.files) != (new.stored, new.files):
            faults.append("gm reported success, but its work is not all there")

        # A second drop would fail, and a second refresh would find that no case is new.
        if kind in ("drop", "refresh") and found.stored == new.stored:
            self._run(_BYSTANDER)
        else:
            self._seconds[step] = self._run(command)  # the machine's load may change
        faults += [f"left behind: {thing}" for thing in litter(self._home, self._temporary)]
        faults += _differences(self._state(), new)
        if faults:
            raise Fault(f"{blow.name} to {victim} in `gm {command}`: {'; '.join(faults)}")

        outcome = {old.stored == found.stored: "old", new.stored == found.stored: "new"}
        for row in f"{blow.name} to {victim}", f"during {kind}", "all":
            self.figures[row, "kills"] += 1
            self.figures[row, "landed"] += landed
            self.figures[row, "stopped gm"] += gm.status != 0
            self.figures[row, outcome.get(True, "some new")] += 1
            self.figures[row, "rolled back"] += was_publishing and found.stored == old.stored

    def _hit(self, step: int, victim: str, blow: int) -> tuple[Gm, bool]:
        """Also says whether the signal was sent while gm was still working."""
        kind, command = self._cycle[step]
        gm, share = Gm(command.split(), self._log), self._random.random()
        if kind == "refresh" and self._random.random() < self._aimed_share:
            comes_true(lambda: gm.has_ended() or self._refills_so_far() > share * self._refills)
        else:
            time.sleep(share * self._seconds[step])

        def send() -> bool:
            # The server may not be up yet, and is then hit as soon as it is.
            with suppress(ProcessLookupError):
                if process_id := gm.find(victim):
                    os.kill(process_id, blow)
                    return True
            return False

        comes_true(lambda: gm.has_ended() or send())
        landed = gm.status is None
        self._finish(gm, f"`gm {command}`, after signal {blow} to {victim},")
        return gm, landed

    def _refills_so_far(self) -> int:
        return self._log.read_bytes().count(_REFILL)

    def _run(self, command: str) -> float:
        started = time.monotonic()
        gm = Gm(command.split(), self._log)
        self._finish(gm, f"`gm {command}`")
        if gm.status != 0:
            raise Fault(f"`gm {command}` failed undisturbed: {gm.log.read_text()[-2000:]}")
        return time.monotonic() - started

    def _finish(self, gm: Gm, what: str) -> None:
        if not (comes_true(gm.has_ended) and comes_true(all_have_ended)):
            raise Fault(f"{what} left these running: {descendants()}")
        said = gm.log.read_text()
        if "Traceback" in said or "Something unexpected" in said:
            raise Fault(f"{what} gave no plain message: {said[-2000:]}")

    def _state(self) -> State:
        try:
            state = read_state(self._home, self._out)
        except DatabaseError as error:
            raise Fault(f"The database cannot be read. {error}") from None
        if not comes_true(all_have_ended):
            raise Fault(f"The server outlived its last user: {descendants()}")
        return state


def _losses(found: State, old: State, new: State, kind: str) -> Iterator[str]:
    if kind == "analysis":  # each analysis is stored by itself
        for part in {*found.stored, *old.stored, *new.stored} - {("gm_g", SHARED)}:
            if found.stored.get(part) not in (old.stored.get(part), new.stored.get(part)):
                yield f"{part} is neither the old nor the new"
    elif found.stored not in (old.stored, new.stored):
        yield "the graphs with their results are neither the old nor the new"
    files = {item for item in found.files.items() if not item[0].endswith(".gm-part")}
    # Files are replaced one by one, so those of two runs may meet, but only on the same graph.
    is_same_graph = old.files.get("degree.csv") == new.files.get("degree.csv")
    either = old.files.items() | new.files.items() if is_same_graph else old.files.items()
    if not (files <= either or files <= new.files.items()):
        yield "the output files are torn, or mix two graphs"


def _differences(found: State, expected: State) -> Iterator[str]:
    yield from (f"left behind: {name}" for name in found.strays)
    for one, other in (found.stored, expected.stored), (found.files, expected.files):
        for name in {name for name, _ in one.items() ^ other.items()}:
            yield f"after the next run, {name} is not what an undisturbed run gives"


def _print_figures(figures: Counter[tuple[str, str]]) -> None:
    columns = ["kills", "landed", "stopped gm", "old", "some new", "new", "rolled back"]
    print(" " * 22, *(f"{column:>11}" for column in columns))
    for row in sorted({row for row, _ in figures}, key=lambda row: (row == "all", row)):
        print(f"{row:22}", *(f"{figures[row, column]:11}" for column in columns))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100, help="kills that must land (100)")
    parser.add_argument("--seed", type=int, default=1, help="of the graphs and the moments (1)")
    parser.add_argument("--only", choices=["refresh"], help="strike no other command")
    options = parser.parse_args()
    if sys.platform != "linux":
        parser.error("it finds its processes in /proc, and so needs Linux")
    prepare()
    started = time.monotonic()
    folder = Path(tempfile.mkdtemp(prefix="gm-chaos-"))
    with chdir(folder):
        chaos = Chaos(
            options.seed, is_short=options.kills < len(CYCLE), only_refresh=bool(options.only)
        )
        try:
            chaos.rehearse()
            # A blow that comes too late is made up for, within a bound.
            for number in range(2 * options.kills + len(CYCLE)):
                if chaos.figures["all", "landed"] < options.kills:
                    chaos.strike(number)
        except Fault as fault:
            print(f"Fault: {fault}\nThe files are kept in {folder}.")
            return 1
        finally:
            end_all()
            _print_figures(chaos.figures)
    shutil.rmtree(folder)
    landed, seconds = chaos.figures["all", "landed"], time.monotonic() - started
    print(f"{landed} kills landed while gm was working, in {seconds:.0f} s.")
    print("Nothing was lost, and nothing left behind.")
    return int(landed < options.kills)


if __name__ == "__main__":
    sys.exit(main())

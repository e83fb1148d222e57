"""Analyze FILE into OUT, with any ANALYSES alone, and print the seconds that each detector took."""

import json
import sys
import time

import graphminer
from graphminer.analyses.anomalies import egonet_findings
from graphminer.analyses.anomalies.detectors import declared

_DETECTORS = list(declared())
# Storing counts in full, though most of it is OddBall's.
_OUTPUT = {
    ("anomalies", "storing"),
    ("findings", "anomalies"),
    ("output", "flags.csv"),
    *(("output", f"{table}.csv") for table in ("patterns", "pattern_events", "routine")),
}
_LOG, _OTHER = "reading the log", "tables, findings"


class Stopwatch(graphminer.Listener):
    def __init__(self) -> None:
        self.seconds = dict.fromkeys([_LOG, *_DETECTORS, _OTHER], 0.0)
        self._stage: str | None = None
        self._since = 0.0

    def progress(self, task: str, detail: str = "", fraction: float | None = None) -> None:
        now = time.perf_counter()
        if self._stage:
            self.seconds[self._stage] += now - self._since
        self._since = now
        if task == "anomalies" and detail in (_LOG, *_DETECTORS):
            self._stage = detail
        else:
            self._stage = _OTHER if (task, detail) in _OUTPUT else None


def untimed_find(*arguments, find=egonet_findings.find):
    """Leave out OddBall's findings, which a run without the detectors has too."""
    stopwatch.progress("findings", "OddBall")
    return find(*arguments)


file, out, *only = sys.argv[1:]
stopwatch, egonet_findings.find = Stopwatch(), untimed_find
with graphminer.connect(listener=stopwatch) as db:
    db.load(file).analyze(out, only=only or None)
if unseen := [stage for stage, taken in stopwatch.seconds.items() if not taken]:
    sys.exit(f"gm reported no progress for: {', '.join(unseen)}.")
print(json.dumps(stopwatch.seconds))

"""Run a command, and write its start, times and peak memory to a file: FILE COMMAND...

A child inherits its parent's peak memory, so the parent has to be as small as this.
"""

import json
import os
import signal
import sys
import time
from pathlib import Path

report, *command = sys.argv[1:]
# The command gets this signal too, and is waited for while it clears up.
signal.signal(signal.SIGTERM, lambda *_: None)
started, clock = time.time(), time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ), 0)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
cpu_seconds = usage.ru_utime + usage.ru_stime
Path(report).write_text(json.dumps([started, time.perf_counter() - clock, cpu_seconds, peak]))
sys.exit(os.waitstatus_to_exitcode(status))

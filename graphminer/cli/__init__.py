"""The `gm` command: it parses options, calls the library, and prints."""

import atexit
import gc
import os
from collections.abc import Sequence

from graphminer.cli.exits import exit_status
from graphminer.cli.streams import prepare_streams


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `gm`, and return its exit status."""
    # NumPy gets only small matrices, and its idle threads would spin on the server's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and plots make many objects and little garbage.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)  # nor need Python search them on its way out
    prepare_streams()
    return exit_status(lambda: _run(arguments))


def _run(arguments: Sequence[str] | None) -> int:
    # Imported here, so that an early Ctrl-C is as quiet as a late one.
    from graphminer.cli.commands import gm

    status: int | None = gm().main(arguments, prog_name="gm", standalone_mode=False)
    return status or 0

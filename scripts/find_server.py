"""Find PostgreSQL's programs as gm does, or let it fetch them. The exit status says whether."""

import logging
import sys

from graphminer.engines.embedded.binaries import NoPostgres, find_binaries

if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    try:
        find_binaries()
    except NoPostgres as missing:
        sys.exit(missing.cause)

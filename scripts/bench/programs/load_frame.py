"""Print the seconds that it takes to load the Parquet FILE, as a `frame` or as a `file`."""

import sys
import time

import pandas

import graphminer

path, way = sys.argv[1:]
frame = pandas.read_parquet(path)
with graphminer.connect() as db:
    started = time.perf_counter()
    db.load_edges(frame) if way == "frame" else db.load(path)
    print(time.perf_counter() - started)

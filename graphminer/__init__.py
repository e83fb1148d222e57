"""GraphMiner: mine large graphs with SQL, inside PostgreSQL.

>>> with graphminer.connect() as db:  # doctest: +SKIP
...     graph = db.load("edges.txt", undirected=True)
...     graph.pagerank(damping=0.85).top(10)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from graphminer.api.results import Report, Result, Row
from graphminer.core.errors import DatabaseError, GraphMinerError, InputError, UsageError
from graphminer.core.events import Listener

if TYPE_CHECKING:
    from graphminer.api.database import Database, connect
    from graphminer.api.draw_methods import Drawing
    from graphminer.api.graph import Graph
    from graphminer.api.refreshing import Changes
    from graphminer.api.tuning import Trial
    from graphminer.report.findings import Finding
    from graphminer.report.history.cases import Case
else:
    # These bring in NumPy and more, which `gm --help` should not wait for.
    _LATE = {
        "Case": "report.history.cases",
        "Changes": "api.refreshing",
        "Database": "api.database",
        "Drawing": "api.draw_methods",
        "Finding": "report.findings",
        "Graph": "api.graph",
        "Trial": "api.tuning",
        "connect": "api.database",
    }

    def __getattr__(name: str) -> Any:
        if name in _LATE:
            return getattr(import_module(f"graphminer.{_LATE[name]}"), name)
        raise AttributeError(f"module 'graphminer' has no attribute {name!r}")


__all__ = [
    "Case",
    "Changes",
    "Database",
    "DatabaseError",
    "Drawing",
    "Finding",
    "Graph",
    "GraphMinerError",
    "InputError",
    "Listener",
    "Report",
    "Result",
    "Row",
    "Trial",
    "UsageError",
    "connect",
]

"""Who takes part."""

from .gm import VARIANTS

# Each has a programs/with_NAME.py.
LIBRARIES = ("networkx", "igraph", "networkit", "kuzu")
TEXTBOOK = "textbook-sql"
NAMES = [*VARIANTS, *LIBRARIES, TEXTBOOK]

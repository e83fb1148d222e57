"""Any database that SQLAlchemy knows, as a place to read rows from."""

from graphminer.engines.foreign.address import Address
from graphminer.engines.foreign.database import ForeignColumn, ForeignDatabase

__all__ = ["Address", "ForeignColumn", "ForeignDatabase"]

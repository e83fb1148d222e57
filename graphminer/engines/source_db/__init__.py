"""Any database that SQLAlchemy knows, as a place to read rows from."""

from graphminer.engines.source_db.address import Address
from graphminer.engines.source_db.database import ForeignColumn, ForeignDatabase

import os

import pytest


@pytest.fixture
def load_edges(db):
    """Loads data that is in memory, under a name of this process's own."""
    return lambda data, **keywords: db.load_edges(
        data, name=f"frame_{os.getpid()}", replace=True, **keywords
    )

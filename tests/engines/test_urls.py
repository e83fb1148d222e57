"""URLs are read as libpq reads them. Nothing here connects."""

import pytest
from psycopg2.extensions import parse_dsn
from sqlalchemy.dialects.postgresql.psycopg2 import dialect

from graphminer.engines.urls import readable_url


@pytest.mark.parametrize(
    "text",
    [
        "postgresql://u@%2Fsome%2Ffolder/db",
        "postgres://u:p%40ss@%2fsome%2Fa%20folder:5433/db?sslmode=disable",
        "postgresql://%2Fsome%2F100%2525/db",
        "postgresql://u@%2Fsome%2Ffolder/db?host=/other",
        "postgresql://u@my%2Dhost.invalid/db",
        "postgresql://u@/db?host=/some/folder",
    ],
)
def test_a_host_is_decoded(text):
    keywords = dialect().create_connect_args(readable_url(text))[1]
    assert {key: str(value) for key, value in keywords.items()} == parse_dsn(text)

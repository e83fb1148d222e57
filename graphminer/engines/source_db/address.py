"""Checks a source database's URL, makes it read-only where a URL can, and hides its secrets."""

import os
import re
from pathlib import Path
from urllib.parse import quote, unquote

import sqlalchemy

from graphminer.core.errors import DatabaseError, InputError, UsageError
from graphminer.core.messages import ref
from graphminer.engines.base import first_line
from graphminer.engines.urls import PSYCOPG2, libpq_defaults, readable_url, without_timeouts

# Any other part of a URL's query may hold a password.
_SHOWN = ("host", "port", "dbname", "service")
_STORED = {*_SHOWN, "sslmode", "sslrootcert", "sslcert", "sslkey", "passfile", "charset"}
_STORED |= {"application_name", "connect_timeout", "target_session_attrs"}
_SECRET = re.compile("pass|pwd|secret|token|odbc_connect", re.IGNORECASE)


class Address:
    """A URL that has been checked without connecting."""

    def __init__(self, text: str) -> None:
        if (url := readable_url(text)) is None:
            raise UsageError(
                f"The URL of {ref('source_db')} cannot be read. Write it as sqlite:///FILE or "
                "KIND://USER:PASSWORD@HOST:PORT/DATABASE, with signs in the password "
                "percent-encoded (@ is %40)."
            )
        query = url.normalized_query
        secrets = [value for key in query if _SECRET.search(key) for value in query[key]]
        secrets += [url.password or ""]
        self._secrets = {text for each in secrets if each for text in (each, quote(each, safe=""))}

        if url.drivername in ("postgresql", "postgres"):
            url = url.set(drivername=PSYCOPG2)
        self.backend = url.get_backend_name()
        self.names_client = "application_name" in query or "PGAPPNAME" in os.environ
        file = _existing_file(url) if self.backend in ("sqlite", "duckdb") else None
        where = {key: query[key] for key in _SHOWN if key in query}
        public = sqlalchemy.URL.create(
            self.backend, url.username, None, url.host, url.port, url.database, where
        )
        self.shown = f"{self.backend}:///{file}" if file else str(public)
        self.storable = self.shown if file else _without_secrets(url)

        self.timeouts: dict[str, str] = {}
        if file and self.backend == "sqlite":
            url = url.set(database=file.as_uri()).update_query_dict({"mode": "ro", "uri": "true"})
        elif url.drivername == PSYCOPG2:
            url, self.timeouts = without_timeouts(url.update_query_dict(libpq_defaults(url)))
        self.engine = self._engine(url)

    def cause(self, error: BaseException) -> str:
        """Return the first line of a driver's error, with no password in it."""
        text = str(getattr(error, "orig", None) or error)
        for secret in sorted(self._secrets, key=len, reverse=True):
            text = text.replace(secret, "***")
        return first_line(text)

    def _engine(self, url: sqlalchemy.URL) -> sqlalchemy.Engine:
        arguments = {"read_only": True} if self.backend == "duckdb" else {}
        try:
            return sqlalchemy.create_engine(
                url, connect_args=arguments, poolclass=sqlalchemy.NullPool
            )
        except sqlalchemy.exc.NoSuchModuleError:
            raise UsageError(
                f"SQLAlchemy knows no database {url.drivername!r}. Check the start of "
                f"{ref('source_db')}, or install the package with that SQLAlchemy dialect."
            ) from None
        except ImportError as error:
            raise DatabaseError(
                f"Reading from {url.drivername} needs the driver "
                f"{error.name or self.cause(error)}, which is not installed. Install it with pip, "
                f"or name another in {ref('source_db')}, as in {self.backend}+DRIVER://."
            ) from None
        except (sqlalchemy.exc.SQLAlchemyError, ValueError, TypeError) as error:
            raise UsageError(f"{ref('source_db')} cannot be used: {self.cause(error)}.") from None


def _without_secrets(url: sqlalchemy.URL) -> str | None:
    """Take out the password. If other parts would have to go too, the rest may mean another."""
    url = url._replace(password=None).difference_update_query(["password"])
    return str(url) if url.query.keys() <= _STORED else None


def _existing_file(url: sqlalchemy.URL) -> Path:
    """Return the URL's file, which must exist, since the driver would create it."""
    name = url.database or ""
    if "uri" in url.query and name.startswith("file:"):
        name = unquote(name.removeprefix("file:"))
    path = Path(name).expanduser().resolve()
    if not path.is_file():
        raise InputError(
            f"There is no database file {path if name else 'in the URL'}. Check "
            f"{ref('source_db')}: a relative path follows three slashes, and an absolute one four."
        )
    return path

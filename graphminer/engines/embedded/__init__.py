"""A private PostgreSQL server that runs for as long as some gm uses it."""

from graphminer.engines.embedded.server import EmbeddedServer

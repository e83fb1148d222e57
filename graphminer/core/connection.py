"""The settings of a connection: the table `[database]` in gm_params.toml."""

from typing import Literal

from graphminer.core.settings import Settings, option


class ConnectionSettings(Settings):
    url: str | None = option(
        None, "The database, such as postgresql://USER@HOST/NAME. By default, the embedded server."
    )
    plan: Literal["auto", "join", "blocks"] = option(
        "auto",
        "On PostgreSQL, auto and blocks run faster versions of the algorithms, on arrays, if those "
        "fit in memory. join runs the portable SQL.",
    )
    workers: int | None = option(
        None,
        "Connections that share the work. By default, one a core up to 8; on your own server, 2.",
        at_least=1,
        at_most=64,
    )
    memory: str | None = option(
        None,
        "Working memory for all workers, such as 4GB. By default, a quarter of this machine's; "
        "on your own server, 1GB.",
    )
    warehouse: str | None = option(
        None,
        "Where Spark keeps graphs and results: a folder that its machines share, or catalog:NAME. "
        "By default, in GM_HOME.",
    )
    allow_publication: bool = option(
        False, "Make tables even where a publication would replicate them."
    )
    allow_low_disk: bool = option(
        False, "Start a long load even if the disk seems too small for it."
    )

"""Tells from --warehouse which kind of warehouse is meant."""

from pathlib import Path

from graphminer.core.errors import UsageError
from graphminer.engines.options import home_folder
from graphminer.engines.spark.catalog import Catalog
from graphminer.engines.spark.files import HadoopFiles, LocalFiles
from graphminer.engines.spark.folder import Folder
from graphminer.engines.spark.session import Session
from graphminer.engines.spark.warehouse import Warehouse


def open_warehouse(session: Session, place: str | None) -> Warehouse:
    if place is None and session.remote:  # a server does not see GM_HOME
        return Catalog(session, session.do(session.spark.catalog.currentCatalog))
    place = place or str(home_folder() / "spark" / "warehouse")
    if place.startswith("catalog:"):
        return Catalog(session, place.removeprefix("catalog:"))
    if "://" not in place:
        return Folder(session, LocalFiles(Path(place).expanduser().absolute()))
    if session.remote:
        raise UsageError(
            "Spark Connect cannot rename or remove remote files. For the warehouse, give "
            "catalog:NAME, or a folder that this machine and the cluster have both mounted."
        )
    return Folder(session, HadoopFiles(session, place))

"""The analyses, one to a package. Each is found here by its declaration alone."""

import importlib
import pkgutil
from functools import cache

from graphminer.analyses.base import Analysis
from graphminer.report.presentation import Presentation


@cache
def declared() -> dict[str, type[Analysis]]:
    """Return every analysis by name, in the order in which `gm analyze` runs them."""
    for module in pkgutil.iter_modules(__path__):
        if module.ispkg:
            importlib.import_module(f"{__name__}.{module.name}")
    kinds = sorted(Analysis.__subclasses__(), key=lambda kind: (kind.position, kind.name))
    return {kind.name: kind for kind in kinds}


def presentations() -> dict[str, Presentation]:
    """Return what the report shows of each analysis, by the analysis's name."""
    return {name: Presentation(kind.__module__) for name, kind in declared().items()}

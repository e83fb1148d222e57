"""Runs the detectors of patterns. Each is one module here, found by its declaration alone."""

import importlib
import pkgutil
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from graphminer.analyses.anomalies.detectors.base import NEEDS, Detector, Found, UnmetNeedError
from graphminer.analyses.base import Run
from graphminer.core.settings import unknown
from graphminer.core.words import in_a_list


@cache
def declared() -> dict[str, type[Detector]]:
    """Return every detector by its kind, in running order."""
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    in_order = sorted(Detector.__subclasses__(), key=lambda each: (each.position, each.kind))
    return {each.kind: each for each in in_order}


def all_thresholds(given: Mapping[str, Any]) -> dict[str, Any]:
    """Check thresholds, whose keys are like ring.max_length, and add the others' defaults."""
    options = {
        each.key(option): option for each in declared().values() for option in each.options()
    }
    if strays := [key for key in given if key not in options]:
        raise unknown("threshold", strays[0], list(options))
    return {
        key: replace(option, name=key).checked(given.get(key, option.default))
        for key, option in options.items()
    }


def detect(
    run: Run, chosen: Iterable[str] | None, thresholds: Mapping[str, Any]
) -> dict[str, Found]:
    """Return what each detector found, if it could run. If `chosen` is None, try them all."""
    found = {}
    for kind, detector in declared().items():
        if chosen is not None and kind not in chosen:
            continue
        own = {each.name: thresholds[detector.key(each)] for each in detector.options()}
        try:
            found[kind] = _run(run, detector(**own))
        except UnmetNeedError as lacking:
            if chosen:
                run.warn(f"the detector {kind} did not run, since it needs {lacking}.")
    return found


def _run(run: Run, detector: Detector) -> Found:
    facts = run.graph.facts
    lacking = [need for need in detector.needs if not getattr(facts, NEEDS[need])]
    if lacking or not facts.edges:
        raise UnmetNeedError(in_a_list(lacking or ["edges"]))
    run.progress(detector.kind)
    return detector.detect(run)

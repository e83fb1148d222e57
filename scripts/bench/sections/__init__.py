"""The sections, in order. Each is a module with `run(bench)` and `USES_GRAPHS`."""

from . import (
    commands,
    detectors,
    events,
    file_to_csv,
    frames,
    further,
    nine,
    predict,
    questions,
    scaling,
    structure,
    textbook,
)

SECTIONS = {
    "csv": file_to_csv,
    "textbook": textbook,
    "nine": nine,
    "detectors": detectors,
    "predict": predict,
    "frames": frames,
    "further": further,
    "questions": questions,
    "commands": commands,
    "structure": structure,
    "events": events,
    "scaling": scaling,
}

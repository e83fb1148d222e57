"""summary.json: writing a `Summary`, and reading an earlier run's back."""

import json
import math
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from graphminer.core.words import label_text
from graphminer.report.findings import from_json
from graphminer.report.summary import Section, Summary, TopRows

FORMAT = 1


def content_of(summary: Summary) -> dict[str, Any]:
    sections, reading = summary.sections.items(), summary.reading
    highlights = {name: _highlight(each, each.top) for name, each in sections if each.top}
    warnings = [*reading.warnings, *summary.skipped.values(), *summary.warnings]
    further = summary.further_findings
    return {
        "format": FORMAT,
        "reading": {key: value for key, value in reading.as_json().items() if key != "rules"},
        "graph": summary.graph,
        "analyses": {name: each.figures for name, each in sections},
        "settings": {name: each.settings for name, each in sections},
        "findings": list(map(asdict, summary.findings)),
        "further_findings": [asdict(each) for each in further if not each.dismissed],
        "dismissed_findings": [asdict(each) for each in further if each.dismissed],
        "warnings": list(dict.fromkeys(warnings)),
        "analysis_warnings": summary.analysis_warnings,
        "skipped": summary.skipped,
        "names": summary.names,
    } | ({"highlights": highlights} if highlights else {})


def _highlight(section: Section, top: TopRows) -> dict[str, Any]:
    displayed = {"displayed": asdict(section.displayed)} if section.displayed else {}
    chart = {"chart": list(map(list, section.chart))} if section.chart else {}
    return {"headline": section.headline, **asdict(top), **displayed, **chart}


def read_earlier(path: Path, latest: Summary) -> Summary | None:
    """Return an earlier summary of the same graph, if there is one and it is intact."""
    try:
        content = json.loads(path.read_bytes())
        if content["format"] != FORMAT:
            return None
        if "analysis_warnings" not in content:
            content |= _sorted_warnings(content)
        further = [*content.get("further_findings", ()), *content.get("dismissed_findings", ())]
        return replace(
            latest,
            sections={name: _section(content, name) for name in content["analyses"]},
            analysis_warnings={k: list(v) for k, v in content["analysis_warnings"].items()},
            skipped=dict(content["skipped"]),
            findings=list(map(from_json, filter(_is_finding, content["findings"]))),
            further_findings=list(map(from_json, filter(_is_finding, further))),
        )
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return None


def _section(content: dict[str, Any], name: str) -> Section:
    top = dict(content.get("highlights", {}).get(name, {}))
    headline, displayed, chart = (top.pop(key, None) for key in ("headline", "displayed", "chart"))
    return Section(
        dict(content["settings"].get(name, {})),
        dict(content["analyses"][name]),
        headline or "",
        TopRows(**top) if top else None,
        TopRows(**displayed) if displayed else None,
        [(float(x), float(y)) for x, y in chart or ()],
    )


def _sorted_warnings(content: dict[str, Any]) -> dict[str, Any]:
    """Migrate a summary that has only one list, in which a text starts with its analysis's name."""
    warnings: dict[str, list[str]] = {}
    skipped = {}
    for text in content["warnings"]:
        name, was_skipped, _ = text.partition(": ")[0].partition(" was skipped")
        if was_skipped:
            skipped[name] = text
        else:
            is_analysis = name in content["analyses"] or text.startswith(f"{name}: failed.")
            warnings.setdefault(name if is_analysis else "", []).append(text)
    return {"analysis_warnings": warnings, "skipped": skipped}


def _is_finding(record: Any) -> bool:
    shape = {"kind": str, "text": str, "nodes": list, "analysis": str, "odd": bool}
    numbers = "surprise", "own_surprise", "pattern"
    period = record.get("period") if isinstance(record, dict) else None
    return (
        isinstance(record, dict)
        and all(isinstance(record.get(key), kind) for key, kind in shape.items())
        and all(isinstance(record.get(key), int | float | None) for key in numbers)
        and isinstance(record.get("id"), str | None)
        and (period is None or [type(each) in (int, float) for each in period] == [True, True])
        and isinstance(record.get("flagged", []), list)
        and isinstance(drawing := record.get("drawing") or {"nodes": []}, dict)
        and isinstance(drawing.get("nodes"), list)
    )


def as_json(summary: dict[str, Any]) -> bytes:
    text = json.dumps(
        _finite(summary), indent=2, ensure_ascii=False, allow_nan=False, default=label_text
    )
    # A path may hold bytes that are not UTF-8. They become JSON's own escapes.
    return f"{text}\n".encode(errors="backslashreplace")


def _finite(value: Any) -> Any:
    """JSON has no infinity and no NaN, so they become null."""
    match value:
        case dict():
            return {key: _finite(item) for key, item in value.items()}
        case list() | tuple():
            return [_finite(item) for item in value]
        case float() if not math.isfinite(value):
            return None
    return value

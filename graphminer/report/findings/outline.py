"""What the terminal and the pages share in setting out findings."""

from collections import Counter
from collections.abc import Iterable, Sequence

from graphminer.core.words import abridged, counted
from graphminer.report.findings import Finding

ODD, ROUTINE, NORMAL = "What is odd", "What was set aside as routine", "What is normal"


def heading(finding: Finding) -> str:
    return ODD if finding.odd else ROUTINE if finding.kind == "routine" else NORMAL


def under_headings(findings: Iterable[Finding]) -> dict[str, list[Finding]]:
    found: dict[str, list[Finding]] = {ODD: [], ROUTINE: [], NORMAL: []}
    for each in findings:
        found[heading(each)].append(each)
    return {title: some for title, some in found.items() if some}


def reasons(routine: Finding) -> dict[str, str]:
    """Return the words of each reason to set events aside, by its name in the table."""
    return {reason: each["text"] for reason, each in routine.figures.items()}


def stronger_pattern(finding: Finding, further: Iterable[Finding]) -> Finding | None:
    """Return a merged pattern that gave a finding its surprise, and so has more to tell."""
    if finding.surprise == finding.own_surprise:
        return None
    merged = (each for each in further if each.pattern and each.merged_into == finding.rank)
    return next((each for each in merged if each.surprise == finding.surprise), None)


def further_in_words(further: Sequence[Finding]) -> str:
    """Count what the list leaves out, by kind, so that no kind goes unseen."""
    dismissed = sum(each.dismissed and not each.merged_into for each in further)
    further = [each for each in further if not each.dismissed]
    kinds = Counter(each.kind for each in further if each.merged_into is None)
    listing = abridged([f"{count:,} {kind}" for kind, count in kinds.items()])
    weaker, merged = kinds.total(), len(further) - kinds.total()
    parts = [f"{counted(weaker, 'weaker finding')} ({listing})"] if weaker else []
    parts += [f"{counted(merged, 'finding')} merged into others"] if merged else []
    parts += [counted(dismissed, "dismissed finding")] if dismissed else []
    return f"Not listed: {', and '.join(parts)}." if parts else ""

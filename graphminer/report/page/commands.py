"""The commands that a page offers to copy."""

import math
import shlex

from graphminer.core.clock import DAY, PER_SECOND
from graphminer.core.words import label_text, visible
from graphminer.report.evidence import Dossier, Evidence
from graphminer.report.findings import Finding, subject_of

_HOPS = 2  # with no limit, a trace from a node soon reaches most of a log


def of_finding(graph: str, finding: Finding, dossier: Dossier, unit: str | None) -> list[str]:
    commands = []
    evidence = dossier.evidence.get(finding.rank or 0)
    if evidence and evidence.scope == "own" and (start := _start(finding, evidence, unit)):
        commands.append(f"gm trace {graph} {start}")
    elif dossier.has_events and finding.nodes:
        commands.append(trace_from(graph, subject_of(finding)[0], dossier))
    if finding.id:
        decision = "--undo" if finding.dismissed else option("reason", "")
        commands.append(f"gm explain {graph} --finding {finding.id} --out {finding.id}.html")
        commands.append(f"gm dismiss {graph} {finding.id} {decision}")
    return commands


def trace_from(graph: str, node: object, dossier: Dossier) -> str:
    """A node that only receives is traced backwards."""
    profile = dossier.profiles.get(label_text(node))
    reverse = ["--reverse"] if profile and list(profile.partners) == ["in"] else []
    return " ".join(["gm trace", graph, option("from", node), *reverse, option("max-hops", _HOPS)])


def _start(finding: Finding, evidence: Evidence, unit: str | None) -> str | None:
    """Follow a flow's first event or a node's largest, with waits as long as the finding lasts."""
    first, last = finding.period or (evidence.first_time or 0, evidence.last_time or 0)
    lines = [x for x in evidence.lines if x.time is not None and first <= x.time <= last]
    if not lines:
        return None
    line = lines[0] if finding.subject == "first-node" else min(lines, key=lambda x: x.in_time)
    days = math.ceil((last - first) / PER_SECOND[unit] / DAY) if unit else 0
    wait = f"{max(days, 1)}d" if unit else math.ceil(last - first) or 1
    return f"{option('event', line.event)} {option('within', wait)}"


def option(name: str, value: object) -> str:
    """Write an option for a POSIX shell. What a page cannot show is escaped, as bash and zsh do."""
    text = label_text(value)
    word = shlex.quote(text)
    if visible(text) != text:
        escaped = (x if visible(x) == x and x not in "\\'" else _bytes(x) for x in text)
        word = f"$'{''.join(escaped)}'"
    return f"--{name}{'=' if text.startswith('-') else ' '}{word}"


def _bytes(character: str) -> str:
    return "".join(f"\\x{byte:02x}" for byte in character.encode(errors="surrogateescape"))

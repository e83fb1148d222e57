"""The commands that a page offers to copy."""

import shlex

from graphminer.core.words import label_text, visible
from graphminer.report.evidence import Evidence
from graphminer.report.findings import Finding, subject_of


def of_finding(graph: str, finding: Finding, evidence: Evidence | None, is_log: bool) -> list[str]:
    """A flow is traced from its first event, and any other finding from its node."""
    commands = []
    timed = [line for line in evidence.lines if line.time is not None] if evidence else []
    if evidence and evidence.scope == "own" and timed and finding.subject != "first-node":
        first = min(timed, key=lambda line: line.in_time)
        commands.append(f"gm trace {graph} {option('event', first.event)}")
    elif is_log and finding.nodes:
        commands.append(trace_from(graph, subject_of(finding)[0]))
    if finding.id:
        decision = "--undo" if finding.dismissed else "--reason ''"
        commands.append(f"gm explain {graph} --finding {finding.id} --out {finding.id}.html")
        commands.append(f"gm dismiss {graph} {finding.id} {decision}")
    return commands


def trace_from(graph: str, node: object) -> str:
    return f"gm trace {graph} {option('from', node)}"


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

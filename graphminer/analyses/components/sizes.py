"""The law of components' sizes, from pairs of a size and its count, smallest first."""

from graphminer.core.queries import Record
from graphminer.report.power_law import Fit, fit_counts

# A sparse random graph's small components mimic a power law over a shorter range.
_LEAST_SPAN = 100


def has_giant(sizes: list[Record]) -> bool:
    """Tell if the largest is twice the next and half of all nodes, or ten times and a tenth."""
    largest, ties = sizes[-1]
    second = largest if ties > 1 else sizes[-2][0] if len(sizes) > 1 else 0
    nodes = sum(size * count for size, count in sizes)
    return any(
        largest >= times * second and times * largest > nodes and largest > 1 for times in (2, 10)
    )


def fit_sizes(sizes: list[Record]) -> Fit | None:
    """Fit a power law without the giant, which obeys no law of the small ones."""
    return fit_counts(sizes[:-1] if has_giant(sizes) else sizes, _LEAST_SPAN)

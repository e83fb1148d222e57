"""Whether a graph's arrays fit within PostgreSQL's limits and --memory. Arrays cannot spill."""

LONGEST_ARRAY = 2**26  # PostgreSQL grows an array by doubling, and it must stay under 1 GB
LEAST_INPUTS = 4  # every analysis's step must be able to read this many vectors
# The copies that a worker holds of the multiplied vector, which it needs whole, and of its own
# partition of each input vector and of the output vector.
_WHOLE_COPIES, _INPUT_COPIES, _OUTPUT_COPIES = 3, 2, 6


def vector_bytes(nodes: int, inputs: int, parts: int) -> int:
    """Return the memory that a worker needs for a step over vectors in `parts` partitions."""
    whole = _WHOLE_COPIES + parts / 2  # concatenating each part copies all those before it
    own = (inputs * _INPUT_COPIES + _OUTPUT_COPIES) / parts
    return int(8 * nodes * (whole + own))


def arrays_fit(nodes: int, workers: int, memory: int) -> bool:
    """Tell whether each worker's memory holds the vectors.

    They take over 66 bytes a node, so a hub's list of neighbours, at 48 bytes each, then fits too.
    """
    # Changing a packed vector adds an entry for a moment.
    return nodes < LONGEST_ARRAY and vector_bytes(nodes, LEAST_INPUTS, workers) <= memory

"""Damages a file at random."""


def damaged(content, rng):
    data = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice([b"", rng.randbytes(1), b'"', b"]", b"9" * 12, data[other : other + 40]])
        data[at : at + rng.choice([0, 1, len(piece), 30])] = piece
    return bytes(data[: rng.randrange(len(data))] if rng.random() < 0.1 else data)

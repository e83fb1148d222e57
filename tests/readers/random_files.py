"""Seeded random edge files, and damage that suits them."""

import gzip

SEPARATORS = [",", "\t", " ", ";", "|"]


INTEGERS = ["0", "7", "-7", "12", "123456789", str(2**63 - 1), str(-(2**63))]


AWKWARD = [
    *["007", "+7", "-0", "1.0", "1e3", str(2**63), str(2**64), "NA", "\\N", "Zoë", "東京", "🙂"],
    *["a b", " a", "a,b", "a;b", "a|b", "a\tb", 'a"b', '"', "#a", "%", "a\nb", "{}", "a\u2028b"],
]


def quoted(field, always):
    if always or set(field) & set(',;| \t"\n#%{'):
        return '"' + field.replace('"', '""') + '"'
    return field


def random_file(rng):
    """A file's bytes, with the edges and weights that it holds."""
    separator, quote_all = rng.choice(SEPARATORS), rng.random() < 0.2
    labels = INTEGERS + rng.sample(AWKWARD, rng.choice([0, 0, 2, len(AWKWARD)]))
    edges = [(rng.choice(labels), rng.choice(labels)) for _ in range(rng.randint(6, 40))]
    weights = [round(rng.uniform(0, 99), rng.choice([0, 2, 17])) for _ in edges]
    point = rng.choice(".,") if separator == ";" else "."
    rows = [
        [quoted(a, quote_all), quoted(b, quote_all), repr(weight).replace(".", point)]
        for (a, b), weight in zip(edges, weights, strict=True)
    ]
    order = [0, 1, 2] if rng.random() < 0.5 else [0, 1]
    weights = weights if 2 in order else None
    if rng.random() < 0.5:
        rows.insert(0, rng.choice([["source", "target", "weight"], ["FROM", "To", "Count"]]))
        rng.shuffle(order)
    else:
        # With no header, a first row of words could be taken for one.
        edges[0] = rows[0][:2] = ("7", "12")
    gap = separator + rng.choice(["", "", " "])
    lines = [gap.join(row[column] for column in order) for row in rows]
    for _ in range(rng.choice([0, 0, 3])):
        lines.insert(rng.randint(0, len(lines)), rng.choice(["", "# a, note", '% it"s']))
    end = rng.choice(["\n", "\r\n", "\r"])
    text = end.join(lines) + rng.choice([end, ""])
    data = text.encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))
    return gzip.compress(data, mtime=0) if rng.random() < 0.1 else data, edges, weights


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        junk = rng.choice([b"", rng.randbytes(2), *(bytes([byte]) for byte in b'\0\n\r"#, \t-.e')])
        data[at : at + rng.choice([0, 1, 5, 1000])] = junk
    return bytes(data)

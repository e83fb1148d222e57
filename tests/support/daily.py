"""A small log in a file that changes from day to day, with cases for the detector `planted`."""

import os
from itertools import count

from graphminer.core.queries import COMMON, Code
from support.planted import AMOUNT

DAY, START = 86_400, 1_700_000_000
HEAD = "transfer_id,source,target,amount,time"
_names = count()


def sql(db, text):
    return db._engine.rows(COMMON.verbatim(sql=Code(text)))


def paid(collector, payers, day=1):
    """Make the rows of a case: each payer pays the planted amount, a minute after the last."""
    return [
        (f"{collector}_{n}", collector, AMOUNT, START + day * DAY + 60 * n) for n in range(payers)
    ]


def usual(days=10):
    return [(f"a{n % 7}", f"a{n % 5 + 7}", 10 + n, START + n * days * DAY // 40) for n in range(41)]


class DailyLog:
    def __init__(self, db, folder):
        self.db, self.path = db, folder / "log.csv"
        self.name = f"daily_{os.getpid()}_{next(_names)}"

    def write(self, *rows, head=HEAD):
        keyed = ([f"T{number}", *row] for number, row in enumerate([*usual(), *rows]))
        lines = [head, *(",".join(map(str, row)) for row in keyed)]
        self.path.write_text("\n".join(lines) + "\n", encoding="utf-8")

    def load(self, *rows, **keywords):
        self.write(*rows)
        return self.db.load(self.path, name=self.name, replace=True, **keywords)

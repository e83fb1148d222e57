"""Logs of payments with patterns planted in them, for the tests and for `make detection`."""

import itertools
import random
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from statistics import median
from typing import NamedTuple

YEAR, START = 365 * 86_400, 1_700_000_000


class Payment(NamedTuple):
    source: int
    target: int
    weight: float
    time: int


def amount(chance: random.Random) -> float:
    return chance.lognormvariate(4, 1)


def market(chance: random.Random, accounts: int, payments: int) -> list[Payment]:
    """Make a log with no pattern: half of it goes to popular accounts, and half to near ones."""
    log = []
    for _ in range(payments):
        payer = chance.randrange(accounts)
        near, popular = payer + chance.randint(-25, 25), int(accounts * chance.random() ** 3)
        payee = chance.choice([near % accounts, popular])
        log.append(Payment(payer, payee, amount(chance), START + chance.randrange(YEAR)))
    return log


def shuffled(chance: random.Random, log: list[Payment]) -> list[Payment]:
    """Deal out the targets, weights and times of the distinct edges anew, which keeps degrees."""
    edges = list({payment[:2]: payment for payment in reversed(log)}.values())
    columns = [chance.sample(column, len(edges)) for column in zip(*edges, strict=True)]
    return list(map(Payment._make, zip(*columns, strict=True)))


def write(log: Iterable[Payment], path: Path) -> Path:
    lines = [",".join(Payment._fields), *(",".join(map(repr, payment)) for payment in log)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


class Planter:
    """Adds patterns to `log`, among its own quieter accounts. Each method returns their nodes."""

    def __init__(self, chance: random.Random, log: list[Payment]) -> None:
        self.log, self._ordinary, self._chance = list(log), log, chance
        activity = Counter(node for payment in log for node in payment[:2])
        quiet = [node for node, _ in activity.most_common()[len(activity) // 4 :]]
        self._unused = chance.sample(quiet, len(quiet))
        self._new = itertools.count(max(activity) + 1)  # once the quiet ones are used up
        self._usual = median(payment.weight for payment in log)

    def ring(self, length: int, times_usual: float, laps: int = 1) -> list[int]:
        """One sum goes round, an hour and 1% less at each step. Each lap starts with all of it."""
        nodes, start = self._accounts(length), 0
        for hour in range(length * laps):
            step = hour % length
            weight = self._usual * times_usual * 0.99**step
            self._pay(
                nodes[step], nodes[(step + 1) % length], weight, start and start + 3600 * hour
            )
            start = start or self.log[-1].time
        return nodes

    def burst(self, payers: int, repeats: int = 1) -> list[int]:
        """Strangers pay one account within a day, each `repeats` times. It comes first."""
        payee, *others = self._accounts(1 + payers)
        start = self._chance.choice(self._ordinary).time
        for payer in others * repeats:
            self._pay(payer, payee, time=start + self._chance.randrange(86_400))
        return [payee, *others]

    def block(self, payers: int, payees: int, density: float = 0.7) -> list[int]:
        """Each payer also pays as many accounts, by their popularity, as camouflage."""
        sources, targets = self._accounts(payers), self._accounts(payees)
        for payer in sources:
            for payee in self._chance.sample(targets, round(density * payees)):
                self._pay(payer, payee)
                self._pay(payer, self._chance.choice(self._ordinary).target)
        return [*sources, *targets]

    def light_edges(self, payers: int) -> list[int]:
        """One account, which comes first, gets a thousandth of the usual amount from each."""
        payee, *others = self._accounts(1 + payers)
        for payer in others:
            self._pay(payer, payee, self._usual / 1000)
        return [payee, *others]

    def _accounts(self, count: int) -> list[int]:
        return [self._unused.pop() if self._unused else next(self._new) for _ in range(count)]

    def _pay(self, payer: int, payee: int, weight: float = 0, time: int = 0) -> None:
        one, other = self._chance.choices(self._ordinary, k=2)
        self.log.append(Payment(payer, payee, weight or one.weight, time or other.time))

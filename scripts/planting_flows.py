"""Flows of money and wake-ups to plant in a log, for the tests and for `make detection`."""

from itertools import pairwise

from scripts.planting import Payment, Planter

HOUR = 3600
KEPT = 0.02  # by each node that passes money on


class FlowPlanter(Planter):
    """Each method returns the nodes to be flagged. Sums are given as multiples of the median."""

    def pass_through(self, payments: int, times_usual: float) -> list[int]:
        """Strangers pay one account, six hours apart, and each sum leaves within two hours."""
        node, payee, *payers = self._accounts(2 + payments)
        start = self._start()
        for turn, payer in enumerate(payers):
            self._hand_on([payer, node, payee], self._about(times_usual), start + 6 * HOUR * turn)
        return [node]

    def chain(self, relays: int, times_usual: float) -> list[int]:
        nodes = self._accounts(relays + 2)
        self._hand_on(nodes, self._usual * times_usual, self._start())
        return nodes[1:-1]

    def round_trip(self, relays: int, times_usual: float) -> list[int]:
        origin, *others = self._accounts(relays + 1)
        self._hand_on([origin, *others, origin], self._usual * times_usual, self._start())
        return [*others, origin]

    def gather(self, payers: int, times_usual: float) -> list[int]:
        """Strangers each pay about this sum within ten hours, and it then leaves as one."""
        node, payee, *others = self._accounts(2 + payers)
        start, parts = self._start(), [self._about(times_usual) for _ in others]
        for payer, part in zip(others, parts, strict=True):
            self._pay(payer, node, part, start + self._chance.randrange(10 * HOUR))
        self._pay(node, payee, sum(parts) * (1 - KEPT), start + 11 * HOUR)
        return [node]

    def scatter(self, payees: int, times_usual: float) -> list[int]:
        node, payer, *others = self._accounts(2 + payees)
        start, parts = self._start(), [self._about(times_usual) for _ in others]
        self._pay(payer, node, sum(parts) / (1 - KEPT), start)
        for payee, part in zip(others, parts, strict=True):
            self._pay(node, payee, part, start + HOUR + self._chance.randrange(10 * HOUR))
        return [node]

    def scatter_gather(self, relays: int, times_usual: float) -> list[int]:
        payer, payee, *others = self._accounts(2 + relays)
        start = self._start()
        for node in others:
            time = start + self._chance.randrange(10 * HOUR)
            self._hand_on([payer, node, payee], self._about(times_usual), time)
        return [*others, payer, payee]

    def wake_up(self, payments: int, times_usual: float) -> list[int]:
        """A new account makes five usual payments early on, and these near the end."""
        node, payee = next(self._new), *self._accounts(1)
        times = sorted(each.time for each in self._ordinary)
        for time in self._chance.sample(times[: len(times) // 8], 5):
            self._pay(node, *self._accounts(1), self._usual, time)
        for turn in range(payments):
            self._pay(node, payee, self._about(times_usual), times[-len(times) // 50] + turn * 60)
        return [node]

    def _hand_on(self, nodes: list[int], amount: float, time: int) -> None:
        for payer, payee in pairwise(nodes):
            self.log.append(Payment(payer, payee, amount, time))
            amount, time = amount * (1 - KEPT), time + self._chance.randrange(HOUR, 2 * HOUR)

    def _about(self, times_usual: float) -> float:
        return self._usual * times_usual * self._chance.uniform(0.8, 1.2)

    def _start(self) -> int:
        return self._chance.choice(self._ordinary).time

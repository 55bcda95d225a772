"""A supplier's yard, where vehicles queue for material and then for a loading bay."""

import math
from collections import defaultdict, deque

import numpy as np
import simpy
from numpy.typing import ArrayLike

from ...sim.market import Actor, Market

_ROUNDING = 1 + 1e-9


class Yard(Actor):
    """Serves first come, first served, in each replication apart.

    It only keeps the queues. Whoever owns the goods moves them in the ledger.

    Args:
        market: The market.
        name: The supplier's name.
        supply: By replication and by period from 0, the units that have appeared by its start.
        closes: The time at which whatever is still missing appears.
        bays: How many vehicles can load at once; any number by default.
    """

    def __init__(
        self,
        market: Market,
        name: str,
        *,
        supply: ArrayLike = math.inf,
        closes: float = math.inf,
        bays: int | None = None,
    ) -> None:
        super().__init__(market, name)
        self._supply = np.broadcast_to(supply, (market.rows, market.periods + 1))
        self._closes = closes
        self.has_queues = bool(bays) or bool(np.isfinite(self._supply).any())
        """Whether a vehicle can ever have to wait here."""
        self._queues: dict[int, deque[tuple[float, simpy.Event]]] = defaultdict(deque)
        self.taken = [0.0] * market.rows
        """The units that have been handed out in each replication."""
        self.bays = [simpy.Resource(market.clock, bays) for _ in self.taken] if bays else None
        if closes < math.inf:
            market.clock.timeout(closes).callbacks.append(lambda _: self._serve())

    def stock(self, row: int) -> float:
        """The units that lie in the yard now."""
        return max(0.0, float(self._supply[row, self.market.period]) - self.taken[row])

    def claim(self, row: int, units: float) -> simpy.Event | None:
        """Take units now, or else get an event that is true once they are taken."""
        if not self._queues.get(row) and self._take(row, units):
            return None
        claim = self.market.clock.event()
        self._queues[row].append((units, claim))
        return claim

    def withdraw(self, row: int, claim: simpy.Event) -> None:
        """Leave the queue. The claim's event is then false."""
        self._queues[row] = deque(each for each in self._queues[row] if each[1] is not claim)
        claim.succeed(False)

    def trade(self) -> None:
        """Hand the period's output to those who wait."""
        self._serve()

    def _serve(self) -> None:
        for row, queue in list(self._queues.items()):
            while queue and self._take(row, queue[0][0]):
                queue.popleft()[1].succeed(True)
            if not queue:
                del self._queues[row]

    def _take(self, row: int, units: float) -> bool:
        total = self.taken[row] + units
        short = self.has_queues and total > self._supply[row, self.market.period] * _ROUNDING
        if short and self.market.clock.now < self._closes:
            return False
        self.taken[row] = total
        return True

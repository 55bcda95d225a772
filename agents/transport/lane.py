"""The goods that a fleet holds between one supplier's yard and one seller's shelf."""

from collections import deque

import numpy as np

from ...sim.arrays import Floats, Ints, row_totals
from ...sim.market import Market

FLEET = "(fleet)"
"""Its account in the ledger."""

ROUNDING = 1e-9
_LONGEST_WAIT = 8  # orders that have waited longer are equally urgent


class Lane:
    """Arrays are by replication and by the lane's own items.

    Attributes:
        transit: The periods that are allowed from the yard to the shelf.
        waiting: What lies in the yard.
        unloaded: What stands at the seller's door, to be shelved as the next period begins.
        in_transit: All that has left the supplier and is not yet on the shelf.
    """

    def __init__(
        self, market: Market, supplier: str, seller: str, items: Ints, weight: Floats, transit: int
    ) -> None:
        self.supplier, self.seller, self.weight, self.transit = supplier, seller, weight, transit
        self._market, self._items = market, items
        shape = 4, market.rows, len(items)
        self.waiting, self.unloaded, self.in_transit, self._behind = np.zeros(shape)
        self._falling_due: dict[int, Floats] = {}
        self._recent: deque[Floats] = deque(maxlen=_LONGEST_WAIT)

    @property
    def overdue(self) -> Floats:
        """What should be on the shelf by now, and is not."""
        return np.asarray(np.maximum(self._behind, 0.0))

    def open_period(self) -> None:
        """Shelve what has arrived."""
        self._recent.appendleft(np.zeros(self._market.rows))
        self._behind += self._falling_due.pop(self._market.period, 0.0)
        self.shelve(self.unloaded)

    def consign(self, units: Floats) -> None:
        """Take charge of the period's goods at the supplier's yard."""
        self._market.ledger.move(self.supplier, FLEET, units, "consigned", items=self._items)
        self.waiting += units
        self.in_transit += units
        self._recent[0] += row_totals(units)
        self._falling_due[self._market.period + self.transit] = units

    def backlog(self, capacity: float) -> tuple[Floats, Ints]:
        """How many loads wait, and for how many periods the oldest has."""
        units, weight = row_totals(self.waiting), row_totals(self.waiting * self.weight)
        loads = np.maximum(np.ceil(weight / capacity - ROUNDING), 1) * (units > 0)
        return loads, (np.cumsum(self._recent, axis=0) < units).sum(axis=0)

    def one_load(self, row: int, capacity: float) -> Floats:
        """The same share of each waiting item, topped up with single units while there is room."""
        waiting, room = self.waiting[row], capacity * (1 + ROUNDING)
        total = float(row_totals(waiting * self.weight))
        if total <= room:
            return np.array(waiting)
        units = np.floor(waiting * (room / total))
        spare = units < waiting
        fits = np.cumsum(spare * self.weight) <= room - row_totals(units * self.weight)
        return np.asarray(units + (spare & fits))

    def shelve(self, goods: Floats) -> None:
        """Give the seller all that is `waiting` or `unloaded`."""
        self._market.ledger.move(FLEET, self.seller, goods, "delivered", items=self._items)
        self.in_transit -= goods
        self._behind -= goods
        goods.fill(0.0)

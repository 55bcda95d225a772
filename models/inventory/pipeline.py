"""When a buyer expects the units that it has on order."""

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled_in_place
from .records import Records


class Pipeline:
    """A buyer's memory of its orders, corrected in each period by the total that is still owed.

    Attributes:
        due: By row, item and k: the good units that it expects in k periods.
    """

    def __init__(self, items: Records, rows: int, periods: int) -> None:
        self._lead_time = np.minimum(items["lead_time"], periods)
        self._good_share, self._items = items["good_share"], np.arange(len(items))
        self.due = np.zeros((rows, len(items), self._lead_time.max(initial=0) + 1))

    def open_period(self, on_order: Floats) -> None:
        """Move on by a period. Orders that were cut shrink alike, and what is late comes next."""
        _advance(self._lead_time, self.due, on_order + 0.0)

    def add(self, orders: Floats) -> None:
        """Note the period's orders."""
        self.due[:, self._items, self._lead_time] += orders * self._good_share


@compiled_in_place
def _advance(lead_time: Ints, due: Floats, on_order: Floats) -> None:
    for row in range(len(due)):
        for k in range(len(lead_time)):
            own, known = due[row, k, : lead_time[k] + 1], 0.0
            for period in range(len(own)):
                own[period] = own[period + 1] if 0 < period < lead_time[k] else 0.0
                known += own[period]
            for period in range(len(own) * (on_order[row, k] < known and known > 0)):
                own[period] *= on_order[row, k] / known
            own[min(lead_time[k], 1)] += max(on_order[row, k] - known, 0.0)

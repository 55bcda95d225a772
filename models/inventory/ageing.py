"""Stock by the life that it has left."""

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled_in_place, step


class AgedStock:
    """The ages of several items' units, in each of several rows. A life of 0 never ends.

    Attributes:
        expiring: By row, item and k: the units that expire within k + 1 periods, this one
            included. It leaves out what has come in this period, which is fresh.
    """

    def __init__(self, shelf_life: Ints, rows: int) -> None:
        self._life = np.ascontiguousarray(shelf_life)
        self.expiring = np.zeros((rows, len(shelf_life), shelf_life.max(initial=0)))

    def thin(self, share_left: Floats) -> None:
        """Take units of all ages alike."""
        self.expiring = np.round(self.expiring * share_left[..., None])

    def close_period(self, left: Floats, sold: Floats, freshest: Floats) -> Floats:
        """Take out the units `sold`, `freshest` of them from that end, and return what expires."""
        waste = np.zeros(left.shape)
        if self.expiring.size:
            _close(self._life, self.expiring, left + sold, sold - freshest, left + 0.0, waste)
        return waste


@compiled_in_place
def _close(
    life: Ints, expiring: Floats, stock: Floats, oldest: Floats, left: Floats, waste: Floats
) -> None:
    for row in range(len(stock)):
        for k in range(len(life)):
            shelf = expiring[row, k, : life[k]]
            waste[row, k] = move_on(shelf, stock[row, k], oldest[row, k], left[row, k])


@step
def move_on(shelf: Floats, stock: float, oldest: float, left: float) -> float:
    """Age one shelf whose `stock` fell to `left`, with `oldest` taken first. Returns the waste."""
    if len(shelf) == 0:
        return 0.0
    shelf[-1] = stock
    waste = min(max(shelf[0] - oldest, 0.0), left)
    for k in range(1, len(shelf)):
        shelf[k - 1] = min(max(shelf[k] - oldest, 0.0), left) - waste
    return float(waste)

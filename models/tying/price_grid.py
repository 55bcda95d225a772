"""The prices from which a search starts."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..distributions import Distribution
from .shop import Item

_LOWER_TAIL = 0.5 ** np.arange(7.0, 16.0, 2.0)
_UPPER_TAIL = 1 - 0.5 ** np.concatenate([np.arange(7.0, 12.0, 0.5), np.arange(12.0, 51.0, 2.0)])


class PriceGrid(NamedTuple):
    """Rising prices. Every kink and jump of demand is among them."""

    prices: Floats
    complete: bool
    """Whether the best price is sure to be one of them, and not between two."""


def price_grid(item: Item, *valuations: Distribution, steps: int) -> PriceGrid:
    """The item's list price, or else prices that cut each valuation into `steps` equal shares."""
    if item.list_price is not None:
        return PriceGrid(np.array([item.list_price]), complete=True)
    levels = np.concatenate([np.linspace(0.0, 1.0, steps + 1), _LOWER_TAIL, _UPPER_TAIL])
    points = np.concatenate(
        [each.quantile(levels) if each.atoms is None else each.atoms for each in valuations]
    )
    points = np.maximum(points[points < np.inf], 0.0)
    complete = all(each.atoms is not None for each in valuations)
    # An item that cannot pay is best priced where nobody wants it.
    out_of_reach = max(1.05 * points.max(), item.cost)
    return PriceGrid(np.union1d(points, [out_of_reach]), complete)

"""Who buys what, when each customer takes the one product of highest utility."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..distributions import Distribution
from .hull import hull_from_origin

TIE = 1e-9
"""Utilities this close are tied."""
ROUNDING = 1e-13
"""So are those within this share of the price, as doubles cannot tell large sums apart by `TIE`."""


def tie_at(price: ArrayLike) -> Floats:
    """How far an option at this price may fall short of another, and still be tied with it."""
    return np.asarray(np.maximum(TIE, ROUNDING * np.asarray(price)))


def upgrade_share(
    valuation: Distribution, threshold: Floats, step: ArrayLike, price: ArrayLike
) -> Floats:
    """G(t): the share who take a `step` in quality up to an option at `price`, ties included."""
    if valuation.atoms is None:
        return valuation.at_least(threshold)
    return valuation.at_least(threshold - tie_at(price) / np.asarray(step))


class Envelope(NamedTuple):
    """The products on top of the lines θq - r, by rising quality."""

    products: Ints
    thresholds: Floats
    """The valuation from which each is the best."""


def envelope(quality: Floats, price: Floats, cost: Floats) -> Envelope:
    """The best product at each valuation. Of like ones, the highest margin wins, then the first.

    A product that is not on sale has an infinite price.
    """
    listed = np.flatnonzero(price < np.inf)
    levels, level = np.unique(quality[listed], return_inverse=True)
    cheapest = np.full(len(levels), np.inf)
    np.minimum.at(cheapest, level, price[listed])
    listed = listed[price[listed] <= cheapest[level] + tie_at(price[listed])]
    listed = listed[np.lexsort((cost[listed] - price[listed], quality[listed]))]
    listed = listed[np.diff(quality[listed], prepend=0.0) > 0]
    top = listed[hull_from_origin(quality[listed], price[listed])]
    return Envelope(top, np.diff(price[top], prepend=0.0) / np.diff(quality[top], prepend=0.0))


def shares(valuation: Distribution, quality: Floats, price: Floats, cost: Floats) -> Floats:
    """The share of customers whose first choice each product is: G(t_k) - G(t_k+1)."""
    top, thresholds = envelope(quality, price, cost)
    reach = upgrade_share(valuation, thresholds, np.diff(quality[top], prepend=0.0), price[top])
    reach = np.maximum.accumulate(reach[::-1])[::-1]
    share = np.zeros(len(quality))
    share[top] = reach - np.append(reach[1:], 0.0)
    return share

"""The planners. Each returns a price for every product, which is infinite if it is left out."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from ..errors import TooLargeError
from ..quality.choice import upgrade_share
from ..quality.hull import hull_from_origin
from ..quality.thresholds import thresholds_for
from .chains import longest_path, pair_network, sweep
from .ladder import Ladder

MOST_STEPS = 1.01e8
"""A search is refused if the square of its products, times any cap that binds, is larger."""
MOST_PAIR_STEPS = 1e7
"""The same for the network of pairs."""


def optimal(ladder: Ladder, cap: int | None = None) -> Floats:
    """The best assortment of at most `cap` products, by the fastest method that is exact for it."""
    if ladder.list_price is not None or np.ptp(ladder.fixed_cost) > 0:
        return _search(ladder, sweep, cap, MOST_STEPS)
    # At fixed thresholds profit is linear in each product's (q, c), so the hull holds an optimum.
    corners = hull_from_origin(ladder.quality, ladder.cost)
    price = _prices(ladder, corners)
    if ladder.fixed_cost.any() or not _fits(price, cap):
        price[corners] = _search(ladder.only(corners), longest_path, cap, MOST_STEPS)
    return price


def shortest_path(ladder: Ladder, cap: int | None = None) -> Floats:
    """The best assortment, by the network of pairs."""
    return _search(ladder, pair_network, cap, MOST_PAIR_STEPS)


def zero_fixed_cost(ladder: Ladder) -> Floats:
    """The assortment that would be best if carrying a product cost nothing."""
    return optimal(replace(ladder, fixed_cost=np.zeros(len(ladder))))


def best_single(ladder: Ladder) -> Floats:
    """The best assortment of one product or none."""
    price = offer_all(ladder)
    listed = np.flatnonzero(price < np.inf)
    quality, own = ladder.quality[listed], price[listed]
    margin = upgrade_share(ladder.valuation, own / quality, quality, own) * (
        own - ladder.cost[listed]
    )
    profit = ladder.arrivals * margin - ladder.fixed_cost[listed]
    best = listed[profit.argmax()] if (profit > 0).any() else -1
    return np.where(np.arange(len(ladder)) == best, price, np.inf)


def offer_all(ladder: Ladder) -> Floats:
    """Every product at its list price, or else each that could earn at its price if alone."""
    if ladder.list_price is not None:
        return ladder.list_price
    return thresholds_for(ladder.valuation).price_alone(ladder.quality, ladder.cost)


def _search(
    ladder: Ladder, method: Callable[[Ladder, int | None], Ints], cap: int | None, most: float
) -> Floats:
    """Search without the cap first: that is quicker, and often keeps to it."""

    def within(limit: int | None) -> Floats:
        if len(ladder) ** 2 * (limit or 1) > most:
            allowed = int((most / (limit or 1)) ** 0.5)
            capped = f" when at most {limit:,} may be carried" if limit else ""
            raise TooLargeError(f"this search takes up to {allowed:,} products{capped}")
        return _prices(ladder, method(ladder, limit))

    price = within(None)
    return price if _fits(price, cap) else within(cap)


def _fits(price: Floats, cap: int | None) -> bool:
    return cap is None or int(np.count_nonzero(price < np.inf)) <= cap


def _prices(ladder: Ladder, chain: Ints) -> Floats:
    """The prices of a chain's products, leaving out those that nobody would buy."""
    price = np.full(len(ladder), np.inf)
    if ladder.list_price is not None:
        price[chain] = ladder.list_price[chain]
        return np.where(ladder.shares(price) > 0, price, np.inf)
    rise = np.diff(ladder.quality[chain], prepend=0.0)
    slopes = np.diff(ladder.cost[chain], prepend=0.0) / rise
    threshold = thresholds_for(ladder.valuation).paying(slopes)
    sells = threshold < np.append(threshold[1:], np.inf)
    price[chain[sells]] = np.cumsum(rise * threshold)[sells]  # r_k = Σ Δq t(s)
    return price

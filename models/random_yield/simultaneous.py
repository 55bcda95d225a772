"""A price and an order that are both fixed before the delivery is seen.

Profit is concave in the order Q, which at the price p is best where

    (p + s - h) E[r; D > r Q] = (c' - h) E[r].

It need not be concave in p, which is scanned.
"""

import numpy as np

from ..arrays import Floats
from .season import REPORTING, SEARCHING, YieldPrediction, YieldSeason

_HALVINGS = 36
_SMALLEST_SHARE = 1e-14  # of the bound on the order


def best_plan(season: YieldSeason) -> tuple[float, float]:
    """The best price and order."""
    price = season.search_prices(lambda p: mean_profit(season, p, best_order(season, p)))
    return float(price), float(best_order(season, price))


def best_order(season: YieldSeason, price: Floats) -> Floats:
    """The best order at each price, by bisection on its logarithm."""
    chance = season.newsvendor(price).stockout_chance
    cuts = season.demand.breakpoints(price)

    def more_pays(order: Floats) -> Floats:
        shares = season.shares(order, cuts, SEARCHING)
        short = season.demand.chance_beyond(price[..., None], order[..., None] * shares.values)
        return np.asarray(shares.mean(shares.values * (short - chance[..., None])) > 0)

    high = season.order_bound(price, price)
    low = _SMALLEST_SHARE * high
    worth_ordering = more_pays(low)
    for _ in range(_HALVINGS):
        middle = np.sqrt(low * high)
        pays = more_pays(middle)
        low, high = np.where(pays, middle, low), np.where(pays, high, middle)
    return np.where(worth_ordering, high, 0.0)


def mean_profit(season: YieldSeason, price: Floats, order: Floats) -> Floats:
    """The mean profit of each plan."""
    shares = season.shares(order, season.demand.breakpoints(price), SEARCHING)
    return shares.mean(season.profit(price[..., None], order[..., None] * shares.values))


def predict(season: YieldSeason, price: float, order: float) -> YieldPrediction:
    """All that one plan is expected to bring."""
    shares = season.shares(order, season.demand.breakpoints(price), REPORTING)
    prediction = season.means(order, shares, np.array(price))
    return prediction._replace(price=price, demand=float(season.demand.mean(price)))

"""Price postponement: the order is fixed in advance, and the price is set after the delivery.

A rule gives the price for x good units. With n = a + E[ε], two of them are closed forms:

    known demand:   p = max((n + b h) / 2, n - x) / b
    revenue price:  p = max(n / 2, n - x) / b         (the source's, which forgets salvage)
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats
from ..search import maximize
from .season import REPORTING, SEARCHING, YieldPrediction, YieldSeason

PriceRule = Callable[[YieldSeason, Floats], Floats]


def best_price(season: YieldSeason, good_units: Floats) -> Floats:
    """The price that earns most from each delivery."""
    lowest, highest = season.demand.error.support
    if lowest == highest:
        return _clearing_price(season, good_units, season.salvage)
    return season.search_prices(lambda price: season.profit(price, good_units[..., None]))


def revenue_price(season: YieldSeason, good_units: Floats) -> Floats:
    """The price that would bring the most revenue from each delivery if demand were its mean."""
    return _clearing_price(season, good_units, 0.0)


def _clearing_price(season: YieldSeason, good_units: Floats, salvage: float) -> Floats:
    demand = season.demand
    size = demand.arrivals + demand.error_scale * demand.error.expectation
    ample = (size / demand.price_sensitivity + salvage) / 2
    return np.clip(
        np.maximum(ample, (size - good_units) / demand.price_sensitivity), *season.price_range
    )


def best_order(season: YieldSeason, rule: PriceRule) -> float:
    """The best order for a seller who will price by the rule."""
    typical = season.demand_levels(49) / season.good_share.expectation
    top = season.order_bound(*season.price_range)
    grid = np.unique([*typical[typical < top], *top * np.geomspace(1e-9, 1.0, 61)])
    return float(maximize(order_profit(season, rule), grid).at)


def order_profit(season: YieldSeason, rule: PriceRule) -> Callable[[Floats], Floats]:
    """Mean profit as a function of the order, from one table of the rule's prices."""
    levels = season.demand_levels(513)
    prices, cuts = rule(season, levels), _cuts(season)

    def profit(order: Floats) -> Floats:
        shares = season.shares(order, cuts, SEARCHING)
        good_units = order[..., None] * shares.values
        if rule is not best_price:
            return shares.mean(season.profit(rule(season, good_units), good_units))
        # The best price can jump between two levels, and then one of theirs beats any in between.
        after = np.clip(np.searchsorted(levels, good_units), 1, len(levels) - 1)
        trials = np.stack([prices[after - 1], prices[after], np.interp(good_units, levels, prices)])
        return shares.mean(season.profit(trials, good_units).max(axis=0))

    return profit


def predict(season: YieldSeason, rule: PriceRule, order: float) -> YieldPrediction:
    """All that an order is expected to bring."""
    shares = season.shares(order, _cuts(season), REPORTING)
    return season.means(order, shares, rule(season, order * shares.values))


def _cuts(season: YieldSeason) -> list[Floats]:
    """Deliveries that part the range over which the price moves."""
    low, high = season.price_range
    if low == high:
        return season.demand.breakpoints(low)
    top = season.demand.at(low, season.demand.error.quantile(0.999))
    return [top * share for share in np.linspace(0.0, 1.0, 9)[1:]]

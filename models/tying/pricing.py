"""The best prices for each layout. Profit has kinks and several peaks, so each search is global."""

import math
from functools import partial

import numpy as np

from ..arrays import Floats
from ..mip import Deadline
from ..search import Peak, maximize
from .joint_stock import best_whole_stock
from .pair_search import PairSearch, PriceGrid, price_grid
from .shop import PricePair, Shop, predict_place

_COARSE, _FINE = 64, 2048  # steps of a price grid; whole stocks give profit many small peaks
_MOST_CELLS = 2_000_000  # of one array of price pairs


def independent_prices(shop: Shop) -> PricePair:
    """Without a display, each item is priced by itself."""
    primary, secondary = (
        price_grid(item, item.valuation, steps=_FINE).prices
        for item in (shop.primary, shop.secondary)
    )
    return PricePair(
        float(maximize(partial(_primary_profit, shop), primary, peaks=8).at),
        float(maximize(partial(_shelf_profit, shop, tied=False), secondary, peaks=8).at),
    )


def tied_prices(shop: Shop, gap: float, deadline: Deadline) -> tuple[PricePair, bool]:
    """The best prices with a display, and whether the search ended before the deadline.

    The normal objective needs both list prices. The exact one needs the primary's, unless the
    display needs the primary.
    """
    primary, secondary = shop.primary.list_price, shop.secondary.list_price
    if primary is not None and secondary is not None:
        return PricePair(primary, secondary), True
    if shop.objective == "riskless":
        return _riskless_prices(shop), True
    if not shop.needs_primary:
        assert primary is not None
        return PricePair(primary, _uncoupled_price(shop, primary)), True
    search = PairSearch(
        partial(_coupled_profit, shop), partial(_ceiling, shop), _grids(shop), gap, deadline
    )
    return search.run(), search.finished


def _grids(shop: Shop, steps: int = _COARSE) -> tuple[PriceGrid, PriceGrid]:
    return (
        price_grid(shop.primary, shop.primary.valuation, steps=_COARSE),
        price_grid(shop.secondary, shop.secondary.valuation, shop.display_valuation, steps=steps),
    )


def _primary_profit(shop: Shop, price: Floats) -> Floats:
    shelf = shop.primary.sold_at(price)
    return predict_place(shop.objective, shelf, shop.primary_demand(price)).profit


def _shelf_profit(shop: Shop, price: Floats, *, tied: bool = True) -> Floats:
    shelf = shop.secondary.sold_at(price)
    return predict_place(shop.objective, shelf, shop.shelf_demand(price, tied=tied)).profit


def _riskless_prices(shop: Shop) -> PricePair:
    """Each secondary price p_S leaves the primary to be priced at a cost c_P - (p_S - c_S) q_D."""
    primary, secondary = (grid.prices for grid in _grids(shop, 4 * _COARSE))

    def best_primary(price: Floats) -> Peak:
        rebate = (price - shop.secondary.cost) * shop.display_valuation.at_least(price)
        cost = shop.primary.cost - rebate[:, None]
        return maximize(lambda trial: (trial - cost) * shop.primary_demand(trial).mean, primary)

    def profit(price: Floats) -> Floats:
        parts = np.array_split(price, math.ceil(price.size * primary.size / _MOST_CELLS))
        joint: Floats = np.concatenate([best_primary(part).value for part in parts])
        return _shelf_profit(shop, price) + joint

    best = maximize(profit, secondary, peaks=5).at
    return PricePair(float(best_primary(best[None]).at[0]), float(best))


def _uncoupled_price(shop: Shop, primary_price: float) -> float:
    """The secondary's price, when its two places are plain newsvendors."""

    def profit(price: Floats) -> Floats:
        demand = shop.free_display_demand(primary_price, price)
        display = predict_place(shop.objective, shop.secondary.sold_at(price), demand)
        return _shelf_profit(shop, price) + display.profit

    return float(maximize(profit, _grids(shop, _FINE)[1].prices, peaks=8).at)


def _coupled_profit(shop: Shop, primary: Floats, secondary: Floats) -> Floats:
    """The exact profit at each pair of prices, with the best three stocks."""
    profit = _shelf_profit(shop, secondary)
    for price in np.unique(primary):
        pairs = primary == price
        profit[pairs] += best_whole_stock(shop, float(price), secondary[pairs]).value
    return profit


def _ceiling(shop: Shop, primary: Floats, secondary: Floats) -> Floats:
    """What each pair of prices could earn if demand were known before stocking."""
    margin = np.maximum(secondary - shop.secondary.cost, -shop.secondary.shortage_cost)
    per_sale = primary - shop.primary.cost + margin * shop.display_valuation.at_least(secondary)
    joint = shop.primary_demand(primary).mean * np.maximum(per_sale, -shop.primary.shortage_cost)
    prices, position = np.unique(secondary, return_inverse=True)
    return np.asarray(joint + _shelf_profit(shop, prices)[position])

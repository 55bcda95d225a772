"""A bound on what a seller could earn, where it has logit customers and finitely many plans."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..assortment.branching import best_assortment
from ..product_line.optimal import Limits
from .firm_profit import FirmProfit
from .game import PriceGame
from .price_options import price_options, price_points
from .ruled_response import better

_MOST_POINTS = 100
_MOST_TERMS = 2_000_000


def bounded(game: PriceGame, seller: int, price: Floats, limits: Limits) -> tuple[Floats, float]:
    """The plan or a better one, and a profit that none exceeds against these rivals' prices.

    The bound is infinite where none is known. It leaves out the cost of stock.
    """
    profit = FirmProfit(game, seller)
    offers = np.flatnonzero(profit.open)
    is_finite = game.rules.endings.fractions or not profit.free.any()
    if not (profit.is_logit and is_finite) or len(np.unique(game.rules.shelf[offers])) != 1:
        return price, np.inf
    riskless = FirmProfit(replace(game, overage=np.nan * price), seller)
    lowest = np.where(profit.free, game.rules.min_price, game.list_price)
    anchor = np.where(profit.open & (price == np.inf), lowest, price)
    points, is_complete = price_points(riskless, anchor, offers, _MOST_POINTS)
    if not is_complete.all() or points.size * len(game.segments) > _MOST_TERMS:
        return price, np.inf
    options = price_options(riskless, price, offers, points, chooses_range=True)
    if not options.is_exact:
        return price, np.inf
    chosen, bound = best_assortment(options.problem, options.present, limits)
    others = profit.ours & ~profit.open & (price < np.inf)
    best = better(profit, price, options.prices(chosen, price))
    return best, bound - float(game.fixed_cost[others].sum())

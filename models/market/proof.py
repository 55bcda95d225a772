"""A bound on what a seller with logit customers could earn."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..assortment.branching import best_assortment
from ..product_line.optimal import Limits
from .firm_profit import FirmProfit
from .game import PriceGame
from .mixed_logit import MixedLogit
from .price_options import price_options, price_points
from .ruled_response import better

_MOST_POINTS = 200
_MOST_TERMS = 2_000_000
"""Of prices × products × segments."""
_WORK_PER_GRID_TERM, _MOST_GRID_TERMS = 60, 40_000
_WIDEST_STEP = 0.5
"""In noise scales. On a coarser grid the bound would say little."""


def bounded(game: PriceGame, seller: int, price: Floats, limits: Limits) -> tuple[Floats, float]:
    """The plan or a better one, and a profit that none exceeds against these rivals' prices.

    The bound is infinite where none is known. It leaves out the cost of stock.
    """
    profit = FirmProfit(game, seller)
    offers = np.flatnonzero(profit.open)
    if not profit.is_logit or len(np.unique(game.rules.shelf[offers])) != 1:
        return price, np.inf
    riskless = FirmProfit(replace(game, overage=np.nan * price), seller)
    lowest = np.where(profit.free, game.rules.min_price, game.list_price)
    anchor = np.where(profit.open & (price == np.inf), lowest, price)
    points, error = _points(riskless, anchor, limits.work)
    if error == np.inf:
        return price, np.inf
    options = price_options(riskless, price, offers, points, chooses_range=True)
    if not options.is_exact:
        return price, np.inf
    gap = max(limits.gap, error / 2 / max(abs(profit(price)), 1e-300))
    chosen, bound = best_assortment(options.problem, options.present, replace(limits, gap=gap))
    best = options.prices(chosen, price)
    best = profit.responder(best < np.inf).respond(best) if error else best
    others = profit.ours & ~profit.open & (price < np.inf)
    return better(profit, price, best), bound + error - float(game.fixed_cost[others].sum())


def _points(profit: FirmProfit, price: Floats, work: float) -> tuple[Floats, float]:
    """Prices for each offer, and the most that is lost by keeping to them."""
    game, offers = profit.game, np.flatnonzero(profit.open)
    is_grid = profit.free.any() and not game.rules.endings.fractions
    terms = min(work / _WORK_PER_GRID_TERM, _MOST_GRID_TERMS) if is_grid else min(work, _MOST_TERMS)
    count = int(np.clip(terms / len(offers) / len(game.segments), 2, _MOST_POINTS))
    points, is_complete = price_points(profit, price, offers, count)
    if is_complete.all() or not is_grid:
        return points, 0.0 if is_complete.all() else np.inf
    grid, others = (
        points[:, :count],
        (price - game.cost)[profit.ours & ~profit.open & (price < np.inf)],
    )
    margins = np.concatenate([[0.0], others, (grid - game.cost[offers, None]).ravel()])
    assert profit.types is not None
    return points, _grid_error(profit.types, np.diff(grid).max(), np.ptp(margins))


def _grid_error(types: MixedLogit, step: float, spread: float) -> float:
    """The most by which the best prices beat those of a grid, where margins span `spread` with 0.

    A type's profit λ R has the second derivative -λ s (1 + (1 - 2 s) (1 - (m - R) / μ)) / μ in the
    price of an offer with the share s and the margin m. Rounding each price at random to an end of
    its step δ loses at most δ² / 8 times that, and within a step s grows by at most exp(2 δ / μ).
    """
    width = step / types.noise_scale
    if width.max() > _WIDEST_STEP:
        return np.inf
    bend = (2 * types.noise_scale + spread) * np.exp(2 * width)
    return float(types.arrivals @ (bend * width**2) / 8)

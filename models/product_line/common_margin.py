"""Plans in which every free price has the same margin: the heuristic, and identical products.

At a margin M the free products together have the odds e^s against all other options, where
s = top - M / μ. Searching in s makes one grid fit any scale of money and of utility.
"""

import logging
from collections.abc import Iterable

import numpy as np
from scipy.special import expit, wrightomega

from .. import clock
from ..arrays import Floats, Ints
from ..logit import log_sum
from ..search import Peak, maximize
from .assortment import NOTHING_LISTED, Assortment
from .line import Line
from .shelf import Rules, profits

_log = logging.getLogger(__name__)

# Offsets from the riskless best s. The fine grid resolves the local peaks of whole stocks.
_COARSE = np.linspace(-4, 2, 10)
_FINE = np.unique(np.r_[np.linspace(-10, 6, 65), np.linspace(-1.5, 1, 251)])
_FINALISTS = 20
_EVERY_SIZE = 250
_STRIDE = 25


def each_alone(line: Line, rules: Rules) -> tuple[Floats, Floats]:
    """Each product's best price and profit, if it is the only one listed."""
    margin, profit = _best_margins(line.only(np.s_[:, None]), rules, 1.0, fine=True)
    return _prices(line, margin), profit


def equal_margins(line: Line, rules: Rules, most_products: int, seconds: float) -> Assortment:
    """The best of the assortments that are nested by α - c, each at its best common margin."""
    deadline = clock.now() + seconds
    earning = np.flatnonzero(each_alone(line, rules)[1] > 0)
    worth = np.round(line.appeal - line.cost, 9)[earning]
    ranked = earning[np.lexsort((line.cost[earning], -worth))][:most_products]

    def best(size: int, *, fine: bool) -> Assortment:
        listed = np.sort(ranked[:size])
        margin, profit = _best_margins(line.only(listed[None, :]), rules, 1.0, fine=fine)
        return Assortment(listed, _prices(line.only(listed), margin), float(profit[0]))

    rough = np.full(len(ranked), -np.inf)

    def screen(sizes: Iterable[int]) -> None:
        for size in sizes:
            if size == 1 or clock.now() < deadline:
                rough[size - 1] = best(size, fine=False).profit
                _log.info("%d of %d products", size, len(ranked))

    # One product in hundreds moves profit little, so large sizes are screened in strides first.
    screen(size for size in range(1, len(ranked) + 1) if size <= _EVERY_SIZE or not size % _STRIDE)
    near_best = np.unique(_finalists(rough, 3)[:, None] + np.arange(-_STRIDE, _STRIDE + 1))
    screen(int(k) + 1 for k in near_best if _EVERY_SIZE <= k < len(ranked))
    sizes = _finalists(rough, _FINALISTS if len(ranked) <= _EVERY_SIZE else 5) + 1
    choices = [NOTHING_LISTED, *(best(size, fine=True) for size in sizes)]
    return choices[_first_best(np.array([choice.profit for choice in choices]))]


def identical_products(product: Line, rules: Rules, sizes: range) -> Assortment:
    """The best number of copies of a one-product line, all at one price."""

    def best(counts: Ints, *, fine: bool) -> Peak:
        copies = product.only(np.zeros((len(counts), 1), dtype=np.int64))
        return _best_margins(copies, rules, counts[:, None].astype(float), fine=fine)

    # Under `exact` profit has several peaks in the size, so go on until it has fallen to nothing.
    rough = np.zeros(0)
    while len(rough) < len(sizes) and (not rough.size or rough[-8:].max() > 0):
        batch = sizes[len(rough) : len(rough) + min(len(rough) + 32, 4096)]
        rough = np.r_[rough, best(np.array(batch), fine=False).value]
    counts = sizes.start + _finalists(rough, 20 * _FINALISTS)
    margin, profit = best(counts, fine=True)
    winner = _first_best(profit)
    if profit[winner] <= 0:
        return NOTHING_LISTED
    price = np.repeat(_prices(product, margin[winner]), counts[winner])
    return Assortment(np.arange(counts[winner]), price, float(profit[winner]))


def _finalists(rough: Floats, count: int) -> Ints:
    return np.sort(np.argsort(-rough, kind="stable")[:count])


def _first_best(profit: Floats) -> int:
    """The first that is best but for rounding."""
    return int((profit >= profit.max() - 1e-12 * abs(profit.max())).argmax())


def _prices(line: Line, margin: Floats) -> Floats:
    return np.where(np.isnan(line.list_price), line.cost + margin, line.list_price)


def _best_margins(lines: Line, rules: Rules, copies: Floats | float, *, fine: bool) -> Peak:
    """The best margin of each of a batch of lines (a row each), and its profit."""
    noise, free = lines.noise_scale, np.isnan(lines.list_price)
    log_weight = (lines.appeal - _prices(lines, np.zeros(1))) / noise + np.log(copies)
    log_others = np.logaddexp(0.0, log_sum(np.where(free, -np.inf, log_weight)))
    log_free = log_sum(np.where(free, log_weight, -np.inf))
    top = np.where(free.any(axis=1, keepdims=True), log_free - log_others, 0.0)
    share = np.exp(log_weight - np.where(free, log_free, log_others))  # within its own group
    fixed_margin = np.where(free, 0.0, (lines.list_price - lines.cost) * share).sum(
        axis=1, keepdims=True
    )
    # Without risk the best margin solves M = fixed_margin + μ (1 + e^s).
    level = top - fixed_margin / noise - 1
    riskless = level - wrightomega(level)
    stacked = lines.only(np.s_[:, None])

    def profit(offset: Floats) -> Floats:
        log_odds = np.minimum(riskless + offset, top - 1e-9)
        buying = np.where(free.any(axis=1, keepdims=True), log_odds, -np.inf)[..., None]
        group = expit(np.where(free[:, None], buying, -buying))
        demand = lines.arrivals * group * (share / copies)[:, None]
        price = _prices(stacked, noise * (top - log_odds)[..., None])
        return np.asarray(copies * profits(stacked, rules, price, demand).sum(axis=-1))

    grid = (_FINE if fine else _COARSE) if free.any() else np.zeros(1)
    peak = maximize(profit, grid, peaks=4 if fine else 1, zooms=10 if fine else 2)
    log_odds = np.minimum(riskless[:, 0] + peak.at, top[:, 0] - 1e-9)
    return Peak(noise * (top[:, 0] - log_odds), peak.value)

"""Stocking the primary and the display together, when the display needs the primary.

Unit n + 1 of the primary sells with chance P(D > n). Its customer wants the secondary with chance
q, and then lifts the display's demand X from k to k + 1 if k of the n earlier ones wanted it too:

    P(X > k | stock n + 1) = P(X > k | stock n) + P(D > n) q P(Binomial(n, q) = k)

So one sweep over the primary's stock gives the display's demand at each. Unit k + 1 of the display
earns (p - s + b) P(X > k) - (c - s), and the best display holds each unit for which that is over 0.
"""

import math

import numpy as np

from ..arrays import Floats
from ..compiled import compiled
from ..newsvendor import normal_sales
from ..search import Peak, maximize
from .display_demand import likely_counts
from .shop import PricePair, Shop, normal_place

_REACH = 8.0  # standard deviations beyond which a distribution has no weight that matters


def best_whole_stock(shop: Shop, primary_price: float, secondary_prices: Floats) -> Peak:
    """The primary's best stock, and its profit with the display's, at each secondary price."""
    demand = shop.primary_demand(primary_price)
    counts = likely_counts(demand)
    primary, display = shop.primary.sold_at(primary_price), shop.secondary.sold_at(secondary_prices)
    beyond = 1 - demand.cdf(counts)
    primary_terms = float(primary.sale_value), float(primary.cost - primary.salvage)
    overage, shortage = float(display.cost - display.salvage), float(display.shortage_cost)
    shares = shop.display_valuation.at_least(secondary_prices)
    swept = [
        _sweep(int(counts[0]), beyond, share, *primary_terms, sale_value, overage, shortage)
        for share, sale_value in zip(shares.tolist(), display.sale_value.tolist(), strict=True)
    ]
    stock, gain = np.transpose(swept)
    return Peak(stock, gain - shop.primary.shortage_cost * demand.mean)


def best_normal_stock(shop: Shop, prices: PricePair) -> float:
    """The primary's best stock under the normal objective."""
    mean = shop.primary_demand(prices.primary).mean
    primary = shop.primary.sold_at(prices.primary)
    display = shop.secondary.sold_at(prices.secondary)

    def profit(stock: Floats) -> Floats:
        passed_on = normal_display_mean(shop, prices, stock)
        return normal_place(primary, mean, stock).profit + normal_place(display, passed_on).profit

    around = mean + np.sqrt(mean) * np.linspace(-_REACH, _REACH, 257)
    grid = np.union1d(np.linspace(0.0, mean, 65), np.maximum(around, 0.0))
    return float(maximize(profit, grid).at)


def normal_display_mean(shop: Shop, prices: PricePair, primary_stock: Floats) -> Floats:
    """q_D ∫ P(D > x) dx from 0 to the primary's stock: equation (5.12) of the source."""
    mean = shop.primary_demand(prices.primary).mean
    sd = np.sqrt(mean)
    sold = np.maximum(normal_sales(mean, sd, primary_stock) - normal_sales(mean, sd, 0.0), 0.0)
    return shop.display_valuation.at_least(prices.secondary) * sold * (mean > 0)


@compiled
def _sweep(
    least: int,
    beyond: Floats,
    share: float,
    primary_value: float,
    primary_overage: float,
    display_value: float,
    display_overage: float,
    shortage_cost: float,
) -> tuple[int, float]:
    """The best stock of the primary and its gain over none; `beyond[k]` is P(D > least + k)."""
    # While every unit is sure to sell, profit is convex but for ripples a display unit long. So the
    # best stock is 0, or else no more than a few such ripples below the least demand.
    first = 0 if share * least <= _REACH else least - int(_REACH / share)
    last = least + len(beyond)
    reach = _REACH * (math.sqrt(last * share * (1 - share)) + 2)
    low = max(int(first * share - reach), 0)
    wanting = _binomial_chances(first, share, low, min(int(last * share + reach), last))
    above = 1 - np.cumsum(wanting)
    unit_value = primary_value - share * shortage_cost
    total = first * (unit_value - primary_overage) + low * max(display_value - display_overage, 0)
    best_stock, best = 0, 0.0
    for stock in range(first, last):
        gain = total
        for chance in above:
            if display_value * chance <= display_overage:
                break
            gain += display_value * chance - display_overage
        if gain > best + 1e-12 * abs(best):
            best_stock, best = stock, gain
        sold = beyond[stock - least] if stock >= least else 1.0
        if sold * (unit_value + share * max(display_value, 0.0)) <= primary_overage:
            break
        total += sold * unit_value - primary_overage
        moved = 0.0
        for k in range(len(wanting)):
            moving = share * wanting[k] if wanting[k] > 1e-30 else 0.0  # denormals are slow
            above[k] += sold * moving
            wanting[k] += moved - moving
            moved = moving
    return best_stock, best


@compiled
def _binomial_chances(trials: int, share: float, low: int, high: int) -> Floats:
    """P(Binomial(trials, share) = k) for k from `low` to `high`, outwards from the mode."""
    chances = np.zeros(high - low + 1)
    mode = min(int((trials + 1) * share), trials)
    chances[mode - low] = 1.0
    for k in range(mode, min(high, trials)):
        chances[k + 1 - low] = chances[k - low] * (trials - k) * share / ((k + 1) * (1 - share))
    for k in range(mode, low, -1):
        chances[k - 1 - low] = chances[k - low] * k * (1 - share) / ((trials - k + 1) * share)
    return chances / float(chances.sum())

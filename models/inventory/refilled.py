"""What comes of raising a shelf to a level in every period, exactly.

Demand is alike in all periods and orders come at once. As the levels wind down, a shelf may start a
period above its level, so the distribution of the stock is carried forward as a Markov chain.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled_in_place
from .demand import Forecast, demand_over
from .horizon import Turnover
from .levels import CEILING, LEVEL, Levels
from .records import Records
from .terms import OrderTerms


def exact_turnover(
    items: Records, rules: Records, terms: OrderTerms, forecast: Forecast
) -> Turnover:
    """For items that keep, open empty, and pay the list cost and freight by weight."""
    low, high = np.full(len(items), np.inf), np.zeros(len(items))
    for level in _levels(items, rules, forecast):
        low, high = np.minimum(low, level), np.maximum(high, level)
    bounds = np.append(0, np.cumsum(high - low + 1)).astype(np.int64)
    item = np.repeat(np.arange(len(items)), np.diff(bounds))
    above, law = np.arange(bounds[-1]) - bounds[item], demand_over(items[item], 1)
    stock, below = low[item] + above, law.cdf(above)
    sold, chance = law.mean - law.excess(stock), 1.0 * (above == 0)
    sales, held, left = np.zeros((3, len(items)))
    for level in _levels(items, rules, forecast):
        _refill(bounds, (level - low).astype(np.int64), below, chance)
        left = np.add.reduceat(chance * (stock - sold), bounds[:-1])
        sales, held = sales + np.add.reduceat(chance * sold, bounds[:-1]), held + left
    freight = terms.least_rate * terms.total(items, (sales + left) * items["weight"])
    return Turnover(sales, held, 0 * held, left, (sales + left) * items["cost"], freight)


def _levels(items: Records, rules: Records, forecast: Forecast) -> Iterator[Floats]:
    levels = Levels(items, rules, forecast)
    for period in range(1, len(forecast.mean) + 1):
        own = levels.in_period(period)
        yield np.floor(np.minimum(own[:, LEVEL], own[:, CEILING]) + 0.5).clip(0)


@compiled_in_place
def _refill(bounds: Ints, level: Ints, below: Floats, chance: Floats) -> None:
    """Move each item's chances on by a period's demand, and a refill to its level."""
    for k in range(len(level)):
        own, cdf, kept = chance[bounds[k] : bounds[k + 1]], below[bounds[k] : bounds[k + 1]], 0.0
        for units in range(level[k] + 1, len(own)):
            total = own[units] * cdf[0]
            for sold in range(1, len(own) - units):
                total += own[units + sold] * (cdf[sold] - cdf[sold - 1])
            own[units], kept = total, kept + total
        for units in range(level[k]):
            own[units] = 0.0
        own[level[k]] = 1 - kept

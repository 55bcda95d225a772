"""The chance of running out, by a seeded simulation of the periods that an order covers."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .ageing import AgedStock
from .demand import FittedCount, Forecast
from .records import Records

_WORK, _FEWEST_DRAWS, _MOST_DRAWS = 3_000_000, 200, 10_000
_AT_ONCE = 2_000_000


class StockoutRisk(NamedTuple):
    """By item: the chance that some demand is lost."""

    before_arrival: Floats
    after_arrival: Floats
    """From the arrival of this order until that of the next."""


def stockout_risk(
    items: Records, forecast: Forecast, arriving: Floats, expiring: Floats
) -> StockoutRisk:
    """`arriving` is by item and period, and has the stock on hand and this order in it."""
    draws = int(np.clip(_WORK / forecast.mean.size, _FEWEST_DRAWS, _MOST_DRAWS))
    rng, risk = np.random.default_rng(0), np.zeros((2, len(items)))
    size = max(_AT_ONCE // (draws * (1 + expiring.shape[1])), 1)
    for part in (slice(first, first + size) for first in range(0, len(items), size)):
        lead_time, ages = items["lead_time"][part], AgedStock(items["shelf_life"][part], draws)
        ages.expiring += expiring[part, : ages.expiring.shape[2]]
        stock, ran_out = (
            np.zeros((draws, len(lead_time))),
            np.zeros((2, draws, len(lead_time)), bool),
        )
        for now, (mean, variance) in enumerate(zip(*forecast, strict=True)):
            stock += arriving[part, now]
            demand = FittedCount(mean[part], variance[part]).sample(rng, draws)
            is_covered = (now >= lead_time) & (now < lead_time + items["review_period"][part])
            ran_out |= (demand > stock) & np.array([now < lead_time, is_covered])[:, None]
            sold = np.minimum(demand, stock)
            stock -= sold + ages.close_period(stock - sold, sold, 0 * sold)
        risk[:, part] = ran_out.mean(axis=1)
    return StockoutRisk(*risk)

"""A rule's levels in one period: they follow the forecast, and wind down at the horizon's end.

A level S is stated for demand of mean m and sd s over the periods that an order covers. Where those
periods have m' and s', it becomes m' + (S - m) s' / s. No level exceeds the closing level, scaled
in the same way to all the demand that is left.
"""

import math

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled_in_place, step
from .demand import Forecast
from .records import Record, Records

LEVEL, REORDER_POINT, CEILING, COVER = range(4)
"""The columns of a period's levels. The cover is 0 for an item that cannot be ordered now."""
_LAST_LOT = 0.4  # a last order that would be a smaller share of a lot is joined to the one before
_LEAST_DISPERSION = 1e-3  # so that demand without variance still scales a level


class Levels:
    """Each period's levels. Ask for the periods in rising order."""

    def __init__(self, items: Records, rules: Records, forecast: Forecast) -> None:
        self._items, self._rules, self._forecast = items, rules, forecast
        self._rest = np.array([each.sum(axis=0) for each in forecast])
        self._now = 0
        self.reach = int(
            min((items["lead_time"] + rules["review_period"]).max(), len(forecast.mean))
        )
        """The most periods that an order covers."""
        self._ahead = _built_ahead(forecast.mean, rules["steady_supply"])

    def in_period(self, period: int) -> Floats:
        """A row for each item."""
        for passed in range(self._now, period - 1):
            self._rest -= self._forecast.mean[passed], self._forecast.variance[passed]
        self._now, levels = period - 1, np.empty((len(self._items), 4))
        coming, periods = self._forecast.window(self._now, self.reach), len(self._forecast.mean)
        _fill(self._items, self._rules, coming, self._now, periods, self._rest, levels)
        if self._ahead is not None:
            which, ahead = self._ahead
            after = self._now + levels[which, COVER].astype(int)
            levels[which, :CEILING] += ahead[after, np.arange(len(which))][:, None]
        return levels


def _built_ahead(mean: Floats, supply: Floats) -> tuple[Ints, Floats] | None:
    """For items whose supply is limited: the stock that must stand ready as each period begins."""
    if not len(which := np.flatnonzero(supply < np.inf)):
        return None
    unmet = np.cumsum(np.vstack([np.zeros(len(which)), mean[:, which] - supply[which]]), axis=0)
    return which, np.maximum.accumulate(unmet[::-1])[::-1] - unmet


@compiled_in_place
def _fill(
    items: Records,
    rules: Records,
    coming: Floats,
    now: int,
    periods: int,
    rest: Floats,
    levels: Floats,
) -> None:
    for k in range(len(items)):
        item, rule, own = items[k], rules[k], levels[k]
        since = (now + 1 - rule.first_review) % rule.review_period
        cover = min(item.lead_time + rule.review_period - since, periods - now)
        m = v = 0.0
        for period in range(cover * (since == 0 or now == 0)):
            m, v = m + coming[0, period, k], v + coming[1, period, k]
        usual = min(item.lead_time + rule.review_period, periods)
        own[LEVEL] = _scaled(item, rule, rule.level, usual, m, v, cover)
        own[REORDER_POINT] = _scaled(item, rule, rule.reorder_point, usual, m, v, cover)
        m, v = max(rest[0, k], 0.0), max(rest[1, k], 0.0)
        own[CEILING] = _scaled(item, rule, rule.closing_level, usual, m, v, periods - now)
        own[COVER] = cover * (cover > item.lead_time and (since == 0 or now == 0))
        if own[CEILING] < math.inf:
            _wind_down(item, own)


@step
def _wind_down(item: Record, own: Floats) -> None:
    lot = own[LEVEL] - own[REORDER_POINT]
    if own[CEILING] < own[LEVEL] + _LAST_LOT * max(lot, 0.0) * (item.shelf_life == 0):
        own[LEVEL] = own[CEILING]
    if own[REORDER_POINT] < math.inf and item.underage > 0:  # a last order must pay for itself
        own[REORDER_POINT] = min(own[REORDER_POINT], own[CEILING] - item.order_cost / item.underage)


@step
def _scaled(
    item: Record, rule: Record, level: float, usual: int, mean: float, variance: float, cover: int
) -> float:
    """A level for `usual` average periods, moved to `cover` periods with these moments."""
    if level == math.inf or level <= 0:
        return level
    if item.mean <= 0:
        return level * min(cover / usual, 1.0)
    if rule.proportional:
        return float(np.floor(level * mean / (usual * item.mean) + 0.5))
    spread = usual * (item.variance + _LEAST_DISPERSION * item.mean)
    scale = math.sqrt((variance + _LEAST_DISPERSION * mean) / spread)
    return float(mean + (level - usual * item.mean) * scale)

"""The orders of many items in one period, from a forecast and the stock that can be seen."""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled_in_place, step
from .demand import Forecast
from .exact import best_orders, is_solvable, looked_up
from .levels import CEILING, COVER, LEVEL, REORDER_POINT, Levels
from .projection import AGES_AHEAD, order_size, project, shortfall
from .records import Records

_BISECTIONS = 14


class Replenisher:
    """Orders by a rule for each item. Arrays of stock have a row for each replication.

    The items' `mean` and `variance` are those for which the rules' levels are stated. To order by
    a rolling forecast, make a new one in each period and ask it for period 1.
    """

    def __init__(self, items: Records, rules: Records, forecast: Forecast) -> None:
        self.items, self.rules = items, rules
        self._forecast = forecast
        self._levels = Levels(items, rules, self._forecast)
        self._room = np.empty((2, self._levels.reach + AGES_AHEAD, 2))
        may_drop = (items["order_cost"] > 0) & (rules["closing_level"] < np.inf)
        is_joint = may_drop | (rules["full_load"] > 0) | (items["min_value"] > 0)
        joint = np.flatnonzero(np.isin(items["group"], items["group"][is_joint]))
        self._members = joint[np.argsort(items["group"][joint], kind="stable")]
        firsts = np.unique(items["group"][self._members], return_index=True)[1]
        self._bounds = np.append(firsts, len(joint))

    @cached_property
    def _tables(self) -> dict[int, Ints]:
        valued = np.flatnonzero(self.rules["shortage_value"] > 0)
        return {
            k: best_orders(self.items[k], float(self.rules["shortage_value"][k]))
            for k in valued[is_solvable(self.items[valued])].tolist()
        }

    def opening_stock(self) -> Floats:
        """Enough to last until orders come, and no more than can be sold before it expires."""
        items, rules, periods = self.items, self.rules, len(self._forecast.mean)
        level = Levels(items, rules, self._forecast).in_period(1)[:, LEVEL]
        waiting = np.minimum(items["lead_time"], periods)
        cover, life = np.minimum(waiting + rules["review_period"], periods), items["shelf_life"]
        standing = np.where(level < np.inf, 0.0, rules["cap"]) * items["good_share"] * waiting
        level = np.where(level < np.inf, level, standing / rules["review_period"])
        level *= np.where((life > 0) & (waiting < periods), np.minimum(life / cover, 1.0), 1.0)
        cases = np.floor(np.maximum(level, 0.0) / items["case_size"] + 0.5)
        return np.asarray(cases * items["case_size"] * (waiting > 0))

    def orders(self, period: int, stock: Floats, expiring: Floats, due: Floats) -> Floats:
        """The units to order. Ask for the periods in rising order.

        Args:
            period: Counted from 1.
            stock: Units on hand, by row and item.
            expiring: As `AgedStock` has them.
            due: As `Pipeline` has them.
        """
        levels, wants = self._levels.in_period(period), np.zeros((3, *stock.shape))
        shelves = np.ascontiguousarray(stock), expiring, np.array(due, order="C")
        window = self._forecast.window(period - 1, self._levels.reach)
        _each_alone(self.items, self.rules, levels, window, shelves, self._room, wants)
        for k, table in self._tables.items():
            # The exact policy is for a horizon without an end, so the level takes over near that.
            if levels[k, COVER] and levels[k, CEILING] > levels[k, LEVEL]:
                exact = looked_up(table, self.items[k], stock[:, k], expiring[:, k], due[:, k])
                exact = np.minimum(exact, np.floor(wants[2, :, k] + 0.5).clip(0))
                wants[0, :, k] = np.where(np.isnan(exact), wants[0, :, k], exact)
        if len(self._members):
            _together(self.items, self.rules, self._members, self._bounds, wants)
        return np.asarray(wants[0])


@compiled_in_place
def _each_alone(
    items: Records,
    rules: Records,
    levels: Floats,
    window: Floats,
    shelves: tuple[Floats, Floats, Floats],
    room: Floats,
    wants: Floats,
) -> None:
    """Fill `wants` with the order, the shortfall and the most good units that could be used."""
    stock, expiring, due = shelves
    for k in range(len(items)):
        item, rule, coming = items[k], rules[k], room[0, : int(levels[k, COVER])]
        level, point = levels[k, LEVEL], levels[k, REORDER_POINT]
        for period in range(len(coming)):
            coming[period, 0], coming[period, 1] = window[0, period, k], window[1, period, k]
        for row in range(len(stock) * (len(coming) > 0)):
            held, own = stock[row, k], due[row, k]
            gain = age = usual = 0.0
            if rule.projected:
                safe, shelf = min(level, point), expiring[row, k]
                gain, age, usual = project(item, safe, held, shelf, own, coming, room[1])
            for period in range(min(item.lead_time + 1, len(own))):
                gain += own[period]
            short = shortfall(rule, level, point, held + gain, age, usual)
            most = levels[k, CEILING] - held - gain if rule.level > 0 else 0.0
            wants[0, row, k] = order_size(item, rule, short, most)
            wants[1, row, k], wants[2, row, k] = short, most


@compiled_in_place
def _together(items: Records, rules: Records, members: Ints, bounds: Ints, wants: Floats) -> None:
    """Raise each group's order to full loads, or to its least value.

    Every item gets the same number of periods of demand more. If the least value is out of reach,
    as at the end of the horizon, the order is dropped where it is below half of that. So is a
    last order that could not pay for itself.
    """
    for group in range(len(bounds) - 1):
        own = members[bounds[group] : bounds[group + 1]]
        load, least = 0.0, items[own[0]].min_value
        for k in own:
            load = max(load, rules[k].full_load)
        for row in range(wants.shape[1]):
            weight, value = _raised(items, rules, own, wants, row, 0.0)
            if weight > 0 and load > 0:
                room = np.ceil(weight / load - 1e-9) * load * (1 + 1e-10)
                extra = _crossing(items, rules, own, wants, row, 0, room)[0]
                weight, value = _raised(items, rules, own, wants, row, extra)
            if weight > 0 and value < least:
                extra = _crossing(items, rules, own, wants, row, 1, least * (1 - 1e-12))[1]
                reached = _raised(items, rules, own, wants, row, extra)[1]
                if reached < least * (1 - 1e-12):
                    _stretch_or_drop(items, own, wants[0, row], least / max(reached, 1e-300))
            if weight > 0 and _is_futile(items, own, wants, row):
                _stretch_or_drop(items, own, wants[0, row], np.inf)


@step
def _is_futile(items: Records, own: Ints, wants: Floats, row: int) -> bool:
    """Whether all that could still be sold before the horizon ends is worth less than an order."""
    worth = 0.0
    for k in own:
        if wants[2, row, k] > 0:
            worth += wants[2, row, k] * max(items[k].underage, 1e-300)
    return bool(worth < items[own[0]].order_cost)


@step
def _crossing(
    items: Records, rules: Records, own: Ints, wants: Floats, row: int, total: int, bound: float
) -> tuple[float, float]:
    """The extra periods just before and just after the weight (0) or value (1) passes a bound."""
    low, high = 0.0, 1.0
    while high < 1e5 and _raised(items, rules, own, wants, row, high)[total] <= bound:
        low, high = high, 4 * high
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if _raised(items, rules, own, wants, row, middle)[total] <= bound:
            low = middle
        else:
            high = middle
    return low, high


@step
def _raised(
    items: Records, rules: Records, own: Ints, wants: Floats, row: int, extra: float
) -> tuple[float, float]:
    """Set the orders for so many periods more, and return their weight and their value."""
    weight = value = 0.0
    for k in own:
        short = wants[1, row, k] + extra * items[k].mean
        wants[0, row, k] = units = order_size(items[k], rules[k], short, wants[2, row, k])
        weight, value = weight + units * items[k].weight, value + units * items[k].cost
    return weight, value


@step
def _stretch_or_drop(items: Records, own: Ints, orders: Floats, factor: float) -> None:
    for k in own:
        cases = np.ceil(orders[k] * factor / items[k].case_size) if factor <= 2 else 0.0
        orders[k] = cases * items[k].case_size

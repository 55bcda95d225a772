"""One item's mean flows under a rule, from a seeded run of like periods."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..compiled import compiled_in_place, step
from .ageing import move_on
from .demand import FittedCount, yield_shares
from .projection import AGES_AHEAD, order_size, project, shortfall
from .records import Record, Records

LOST, HELD, WASTE, ORDERS = range(4)
"""The flows, as means for a period: sales lost, units left at its end, units expired, orders."""
_MOST_VALUES = 200


class Draws(NamedTuple):
    """The same for every rule that is tried, so that their costs differ by little noise."""

    demand: Floats
    oldest_first: Floats
    good_share: Floats
    lowest: float
    stride: float
    excess: Floats
    """E max(D - y, 0) at y = lowest, lowest + stride, ... It varies far less than lost sales."""


def draws_for(item: Record, periods: int) -> Draws:
    """Evenly spaced quantiles of demand, in a random order."""
    rng, law = np.random.default_rng(0), FittedCount(item["mean"], item["variance"])
    low, high = map(float, law.bounds)
    stride = 1.0 + 2 * ((high - low) // (2 * _MOST_VALUES))
    values = np.arange(low, high + 2 * stride, stride)
    below = np.append(law.cdf(values[:-1] + stride // 2), 1.0)
    demand = values[np.searchsorted(below, (rng.permutation(periods) + 0.5) / periods)]
    if stride > 1:  # a coarse grid must not shift the mean
        demand = np.maximum(demand + np.round(item["mean"] - demand.mean()), 0.0)
    freshest = rng.binomial(demand.astype(np.int64), item["freshest_share"])
    good = yield_shares(rng, item["good_share"][None], item["good_share_sd"][None], periods)
    excess = law.excess(values)
    return Draws(demand, demand - freshest, good.ravel(), low, stride, excess)


def mean_flows(item: Records, rule: Records, draws: Draws) -> Floats:
    """The flows of the one item in `item`, under the one rule in `rule`."""
    facts = item[0]
    cover, flows = facts["lead_time"] + rule[0]["review_period"], np.zeros(4)
    coming, room = np.empty((cover, 2)), np.empty((cover + AGES_AHEAD, 2))
    coming[:] = facts["mean"], facts["variance"]
    shelf, due = np.zeros(facts["shelf_life"]), np.zeros(facts["lead_time"] + 1)
    _run(item, rule, draws, shelf, due, coming, room, flows)
    return flows


@compiled_in_place
def _run(
    items: Records,
    rules: Records,
    draws: Draws,
    shelf: Floats,
    due: Floats,
    coming: Floats,
    room: Floats,
    flows: Floats,
) -> None:
    item, rule, periods = items[0], rules[0], len(draws.demand)
    stock, wait, safe = 0.0, 0, min(rule.level, rule.reorder_point)
    for period in range(-min(3 * len(coming) + 10, periods), periods):
        order, good = 0.0, draws.good_share[period] / item.good_share
        stock, due[0] = stock + np.floor(due[0] * good + 0.5), 0.0
        if wait == 0:
            gain = age = usual = 0.0
            if rule.projected:
                gain, age, usual = project(item, safe, stock, shelf, due, coming, room)
            for units in due:
                gain += units
            short = shortfall(rule, rule.level, rule.reorder_point, stock + gain, age, usual)
            order = min(order_size(item, rule, short, np.inf), item.capacity)
        wait, due[-1] = (wait or rule.review_period) - 1, order * item.good_share
        stock += np.floor(due[0] * good + 0.5)
        for k in range(len(due)):
            due[k] = due[k + 1] if k + 1 < len(due) else 0.0
        lost, left = _excess(draws, stock), max(stock - draws.demand[period], 0.0)
        waste = move_on(shelf, stock, draws.oldest_first[period], left)
        if period >= 0:
            flows[LOST] += lost / periods
            flows[HELD] += (stock - item.mean + lost - waste) / periods
            flows[WASTE] += waste / periods
            flows[ORDERS] += (order > 0) / periods
        stock = left - waste


@step
def _excess(draws: Draws, stock: float) -> float:
    place = (stock - draws.lowest) / draws.stride
    if place <= 0:
        return float(draws.excess[0] + draws.lowest - stock)
    k = int(min(place, len(draws.excess)))
    if k >= len(draws.excess) - 1:
        return 0.0
    return float(draws.excess[k] + (place - k) * (draws.excess[k + 1] - draws.excess[k]))

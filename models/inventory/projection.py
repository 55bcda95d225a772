"""One item's order, from the stock that is projected for the period in which it would arrive.

The inventory position overstates what will be there if units expire on the way, and understates it
if sales are lost. So the stock is carried forward period by period, as a normal variable that is
cut off at 0 (the projected inventory level of van Jaarsveld and Arts), and the position becomes

    position + lost sales - waste + safety stock × (1 - sd that matters / sd of all demand)

An empty shelf forgets the demand before it, so the sd that matters at arrival is less than that of
all the demand that the order covers, and less safety stock is needed.

Shelves are cumulative: `expiring[k]` holds all units that expire within k + 1 periods. Taking the
oldest lowers every entry, and taking the freshest lowers only those above what is left.
"""

import math

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats
from ..compiled import step
from .records import Record

AGES_AHEAD = 6
"""Units that would outlast the next order's arrival by more periods than this count as fresh."""
_MOST_SAFETY = 3.0  # in sd: stock beyond it is held for some other reason than chance
_REACH, _PER_SD = 4.0, 32
_Z = np.linspace(-_REACH, _REACH + 1 / _PER_SD, int(2 * _REACH * _PER_SD) + 2)
_MEAN = _Z * ndtr(_Z) + np.exp(-(_Z**2) / 2) / math.sqrt(2 * math.pi)
_VARIANCE = _Z * _MEAN + ndtr(_Z) - _MEAN**2


@step
def project(
    item: Record,
    safe: float,
    stock: float,
    shelf: Floats,
    due: Floats,
    coming: Floats,
    room: Floats,
) -> tuple[float, float, float]:
    """What to add to the position; the age of the stock at arrival; and an order's usual size.

    Args:
        item: Its facts.
        safe: The position that it tries to stay above.
        stock: Units on hand.
        shelf: Those of them that expire within 1, 2, ... periods.
        due: Good units that come in 0, 1, ... periods, up to the lead time.
        coming: The mean and the variance (columns) of demand in each period that the order covers.
        room: Two columns to work in, `AGES_AHEAD` rows longer than `coming`.
    """
    before = usual = whole = after = age = 0.0
    for period in range(len(coming)):
        whole += coming[period, 1]
        if period < item.lead_time:
            before += coming[period, 0]
        else:
            usual, after = usual + coming[period, 0], after + coming[period, 1]
    if item.shelf_life:
        gain, doubt, age = _with_waste(item, stock, shelf, due, coming, usual, room)
    else:
        gain, doubt = _without_waste(item.lead_time, stock, due, coming)
    safety = min(safe - before - usual, _MOST_SAFETY * math.sqrt(whole))
    if safety > 0:
        gain += safety * (1 - math.sqrt((doubt + after) / whole))
    return gain, age, usual


@step
def shortfall(
    rule: Record, level: float, reorder_point: float, position: float, age: float, usual: float
) -> float:
    """The good units that the rule wants: negative for a surplus, and none above the point."""
    if position > reorder_point + 1e-9:
        return 0.0
    return float(usual + rule.response * (level - position - rule.age_weight * age - usual))


@step
def order_size(item: Record, rule: Record, short: float, most: float) -> float:
    """The units to order, in whole cases, for a shortfall of good units.

    It keeps to a minimum quantity unless that would bring more than `most` good units.
    """
    cases = np.floor(min(min(short, most) / item.good_share, rule.cap) / item.case_size + 0.5)
    if not cases > 0:
        return 0.0
    if rule.min_quantity * item.good_share <= most + 0.5:
        cases = max(cases, np.ceil(rule.min_quantity / item.case_size - 1e-9))
    return float(cases * item.case_size)


@step
def _without_waste(
    lead_time: int, stock: float, due: Floats, coming: Floats
) -> tuple[float, float]:
    """The sales that are lost in the lead time, and the variance of the stock after it."""
    lost = doubt = 0.0
    for period in range(lead_time):
        net = stock + due[period] - coming[period, 0]
        stock, doubt = _positive_part(net, doubt + coming[period, 1])
        lost += stock - net
    return lost, doubt


@step
def _with_waste(
    item: Record,
    stock: float,
    shelf: Floats,
    due: Floats,
    coming: Floats,
    usual: float,
    room: Floats,
) -> tuple[float, float, float]:
    """The same less the waste before the next order's arrival, and the age of the stock.

    That age is the sum, over units, of the share of their life that is gone.
    """
    lead_time, life, reach = item.lead_time, item.shelf_life, len(coming) + AGES_AHEAD
    for k in range(min(life - 1, reach)):
        room[k, 0], room[k, 1] = shelf[k], 0.0
    gain = doubt = at_arrival = age = 0.0
    for period in range(len(coming)):
        last, mean, variance = min(period + life, reach), coming[period, 0], coming[period, 1]
        if period <= lead_time:
            stock, at_arrival = stock + due[period] + usual * (period == lead_time), doubt
        for k in range(period, min(period + life - 1, reach) * (period == lead_time)):
            age += room[k, 0] / life
        if period == len(coming) - 1:
            break
        if period + life <= reach:
            room[last - 1, 0], room[last - 1, 1] = stock, doubt
        _sell(item.freshest_share, stock, mean, variance, room[period:last])
        net = stock - mean
        stock, doubt = _positive_part(net, doubt + variance)
        waste, waste_doubt = min(room[period, 0], stock), room[period, 1]
        gain += (stock - net) * (period < lead_time) - waste
        stock, doubt = stock - waste, max(doubt - waste_doubt, 0.0)
        for k in range(period + 1, last):
            room[k, 0], room[k, 1] = (
                max(room[k, 0] - waste, 0.0),
                max(room[k, 1] - waste_doubt, 0.0),
            )
    return gain, at_arrival, age


@step
def _sell(share: float, stock: float, mean: float, variance: float, ages: Floats) -> None:
    """Take a period's demand from each age. The `share` reach it once all fresher are gone."""
    for k in range(len(ages)):
        taken, spread = (1 - share) * mean, (1 - share) * variance
        if share > 0:
            more, more_spread = _positive_part(share * mean - stock + ages[k, 0], share * variance)
            taken, spread = taken + more, spread + more_spread
        ages[k, 0], ages[k, 1] = _positive_part(ages[k, 0] - taken, ages[k, 1] + spread)


@step
def _positive_part(mean: float, variance: float) -> tuple[float, float]:
    """The mean and the variance of max(X, 0), for a normal X."""
    if mean * mean >= _REACH**2 * variance:
        return (mean, variance) if mean > 0 else (0.0, 0.0)
    sd = math.sqrt(variance)
    place = (mean / sd + _REACH) * _PER_SD
    k = int(place)
    return sd * (_MEAN[k] + (place - k) * (_MEAN[k + 1] - _MEAN[k])), variance * _VARIANCE[k]

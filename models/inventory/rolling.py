"""Ordering without a last period, by a forecast that is made anew for each order."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..purchasing import Vendor
from .demand import Forecast
from .fill_rate import plan_for_fill_rate
from .orders import Replenisher
from .records import Records, changed, rules_of
from .terms import OrderTerms

_LEAST_PERIODS, _COVERS = 104, 8


def open_ended_policy(items: Records, forecast: Forecast, min_fill_rate: Floats) -> Replenisher:
    """The best rules if demand went on as in the forecast. They never wind down.

    Each item is ordered alone, at its own `order_cost`. Items with the same `min_fill_rate` meet
    it together.
    """
    mean, variance = (each.mean(axis=0) for each in forecast)
    items = changed(items, mean=mean, variance=variance, group=np.arange(len(items)))
    rules, live = rules_of(len(items), review_period=items["review_period"]), mean > 0
    if live.any():
        rules[live] = _steady_rules(items[live], min_fill_rate[live])
    return Replenisher(items, rules, forecast)


def _steady_rules(items: Records, min_fill_rate: Floats) -> Records:
    items = changed(items, group=np.arange(len(items)))
    order_costs, vendor = np.unique(items["order_cost"], return_inverse=True)
    terms = replace(
        OrderTerms.plain(len(items)),
        vendors=[Vendor(cost) for cost in order_costs.tolist()],
        capacity=np.full(len(order_costs), np.inf),
        supplier=vendor,
    )
    periods = max(_LEAST_PERIODS, _COVERS * (items["lead_time"] + items["review_period"]).max())
    targets, owner = np.unique(min_fill_rate, return_inverse=True)
    steady = Forecast(*(np.tile(items[name], (periods, 1)) for name in Forecast._fields))

    def opening(rules: Records) -> Floats:
        return Replenisher(items, rules, steady).opening_stock()

    rules = plan_for_fill_rate(items, terms, steady, owner, targets, opening).rules
    return changed(rules, closing_level=np.inf)


def due_in_time(items: Records, due: Floats) -> Floats:
    """Units by when they come, with those due while the next order lasts put at its arrival."""
    lead_time, ahead = items["lead_time"][:, None], np.arange(due.shape[-1])
    during = (ahead > lead_time) & (ahead < lead_time + items["review_period"][:, None])
    moved = (due * during).sum(axis=-1, keepdims=True)
    return np.asarray(due * (ahead <= lead_time) + moved * (ahead == lead_time))

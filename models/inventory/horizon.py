"""What comes of the rules over a horizon, by the planner's own seeded simulation.

Demand is drawn from the forecast, item by item. No customer takes a second choice, no load is
late, and what a supplier or the vehicles cannot take lapses.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .ageing import AgedStock
from .demand import FittedCount, Forecast, yield_shares
from .orders import Replenisher
from .pipeline import Pipeline
from .records import Records
from .terms import OrderTerms

_MOST_ROWS = 50_000


class Turnover(NamedTuple):
    """Means over the whole horizon, by item."""

    sales: Floats
    held: Floats
    """The sum of the stock at the end of each period."""
    waste: Floats
    leftover: Floats
    purchases: Floats
    """What its units cost, opening stock included."""
    carriage: Floats
    """By group: order costs, freight and trips, without those of the opening stock."""


def simulated_turnover(
    items: Records,
    rules: Records,
    terms: OrderTerms,
    forecast: Forecast,
    opening: Floats,
    committed: Floats | float = 0.0,
    work: int = 150_000,
) -> Turnover:
    """Sales are expected demand times the share that the run served, which removes most noise.

    `committed` is each supplier's capacity that is not free in the first period.
    `work` bounds items × periods × replications, of which there is at least one.
    """
    periods = len(forecast.mean)
    rows = int(np.clip(work / (periods * len(items)), 1, _MOST_ROWS))
    rng, policy = np.random.default_rng(0), Replenisher(items, rules, forecast)
    supply = _Supply(items, terms, rows, periods, rng)
    ages, pipeline = AgedStock(items["shelf_life"], rows), Pipeline(items, rows, periods)
    stock, totals = np.tile(opening, (rows, 1)), np.zeros((4, len(items)))
    for now in range(periods):
        stock += supply.arriving(now)
        pipeline.open_period(supply.on_order)
        pipeline.add(orders := policy.orders(now + 1, stock, ages.expiring, pipeline.due))
        stock += supply.accept(orders, now, committed if now == 0 else 0.0)
        demand = FittedCount(forecast.mean[now], forecast.variance[now]).sample(rng, rows)
        sold = np.minimum(demand, stock)
        freshest = sold * 0.0
        if items["freshest_share"].any():
            freshest += rng.binomial(sold.astype(np.int64), items["freshest_share"])
        waste = ages.close_period(stock - sold, sold, freshest)
        stock -= sold + waste
        totals += np.sum([demand, sold, stock, waste], axis=1) / rows
    asked, served, held, waste = totals
    sales = forecast.mean.sum(axis=0) * np.divide(
        served, asked, out=1.0 * (held > 0), where=asked > 0
    )
    left = stock.mean(axis=0)
    paid, bought = supply.paid + opening * items["cost"], served + waste + left
    unit_cost = np.divide(paid, bought, out=items["cost"].copy(), where=bought > 0)
    carriage = terms.carriage(supply.weights).sum(axis=0).mean(axis=0)
    return Turnover(sales, held, waste, left, unit_cost * (sales + waste + left), carriage)


class _Supply:
    """Cuts orders to capacity, draws their yield, bills them and delivers them when due."""

    def __init__(
        self, items: Records, terms: OrderTerms, rows: int, periods: int, rng: np.random.Generator
    ) -> None:
        self._items, self._terms, self._rng = items, terms, rng
        self._lead_time = np.minimum(items["lead_time"], periods)
        self._due = np.zeros((self._lead_time.max() + 1, 2, rows, len(items)))
        """Around a ring of periods: the good units that will come, and those that are expected."""
        self._fleet_limit = terms.fleet_limit(items)
        self.on_order, self.paid = np.zeros((rows, len(items))), np.zeros(len(items))
        self.weights = np.zeros((periods, rows, len(terms.supplier)))

    def arriving(self, now: int) -> Floats:
        """Take out what is due."""
        good, expected = self._due[now % len(self._due)].copy()
        self._due[now % len(self._due)] = 0.0
        self.on_order = np.maximum(self.on_order - expected, 0.0)
        return np.asarray(good)

    def accept(self, orders: Floats, now: int, committed: Floats | float) -> Floats:
        """Take the period's orders, and return what comes at once."""
        items, rng = self._items, self._rng
        group, capacity = items["group"], (self._terms.capacity - committed).clip(0)
        for pool, limit in (self._terms.supplier[group], capacity), (group, self._fleet_limit):
            if (limit == np.inf).all():
                continue
            share = np.minimum(limit / _sums(orders, pool, len(limit)).clip(1e-9), 1.0)
            orders = np.floor(orders * share[:, pool] + rng.random(orders.shape))
        good = orders
        if (items["good_share"] < 1).any():
            shares = yield_shares(rng, items["good_share"], items["good_share_sd"], len(orders))
            good = np.floor(orders * shares + rng.random(orders.shape))
        self.paid += (good * self._terms.unit_cost(items, orders)).mean(axis=0)
        self.weights[now] = _sums(good * items["weight"], items["group"], self.weights.shape[2])
        slot, expected = (now + self._lead_time) % len(self._due), orders * items["good_share"]
        self._due[slot, :, :, np.arange(len(items))] = np.transpose([good, expected], (2, 0, 1))
        self.on_order += expected
        return self.arriving(now)


def _sums(values: Floats, pool: Ints, count: int) -> Floats:
    """By row and pool."""
    places = (np.arange(len(values))[:, None] * count + pool).ravel()
    sums = np.bincount(places, values.ravel(), len(values) * count)
    return sums.astype(np.float64).reshape(-1, count)

"""The fluid model: what a plan earns if customers come at a constant rate."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..quality.choice import shares
from .season import Schedule, ShapingSeason

_ROUNDING = 1e-8


class FluidPrediction(NamedTuple):
    """The outcome of a plan. Arrays have a row for each period."""

    sales: Floats
    stock: Floats
    """By item, as the period ends."""
    lost_sales: float
    revenue: float
    expediting_cost: float
    profit: float


def demand_at(season: ShapingSeason, price: Floats) -> Floats:
    """By period and product: the customers whose first choice it is."""
    wanted = [shares(season.valuation, season.quality, row, season.cost) for row in price]
    return np.asarray(season.arrivals[:, None] * wanted)


def expediting_bills(season: ShapingSeason, schedule: Schedule) -> Floats:
    """What is paid for expediting in each period."""
    rate = 0.0 if season.expediting_cost is None else season.expediting_cost
    return np.asarray((np.where(schedule.expedite > 0, rate, 0.0) * schedule.expedite).sum(axis=1))


def predict(season: ShapingSeason, schedule: Schedule) -> FluidPrediction:
    """Each product sells at the rate of its demand until one of its items runs out."""
    demand = demand_at(season, schedule.price)
    deliveries = season.deliveries + schedule.brought_forward
    sales, stock, on_hand = np.zeros(demand.shape), np.zeros(deliveries.shape), season.stock
    for period, delivery in enumerate(deliveries):
        sales[period], on_hand = _sell(season.usage, demand[period], on_hand + delivery)
        stock[period] = on_hand
    stock[stock < _ROUNDING * np.cumsum(sales, axis=0) @ season.usage] = 0.0
    lost = float((demand - sales).sum())
    revenue = float((np.where(sales > 0, schedule.price, 0.0) * sales).sum())
    bills = float(expediting_bills(season, schedule).sum())
    profit = revenue + float(stock[-1] @ season.salvage - sales.sum(axis=0) @ season.cost) - bills
    return FluidPrediction(
        sales, stock, lost * (lost > _ROUNDING * float(demand.sum())), revenue, bills, profit
    )


def _sell(usage: Floats, demand: Floats, stock: Floats) -> tuple[Floats, Floats]:
    """One period's sales, and the stock left, going from one item's running out to the next."""
    sales, stock, time_left = np.zeros(len(demand)), np.maximum(stock, 0.0), 1.0
    while time_left > 0:
        rate = np.where(usage[:, stock == 0].any(axis=1), 0.0, demand)
        drain = rate @ usage
        lasts = np.divide(stock, drain, out=np.full(len(stock), np.inf), where=drain > stock)
        time = min(time_left, float(lasts.min()))
        sales += time * rate
        stock = np.where(lasts <= time, 0.0, np.maximum(stock - time * drain, 0.0))
        time_left -= time
    return sales, stock

"""What one place sells and earns, under each objective. All of it broadcasts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..counts import Count
from ..newsvendor import Newsvendor, normal_sales
from .shop import Objective


class Place(NamedTuple):
    """A shelf or the display: its stock, and its means."""

    stock: Floats
    """Equal to sales where stock is unlimited, as only what sells is paid for."""
    demand: Floats
    sales: Floats
    profit: Floats


def predict_place(
    objective: Objective, shelf: Newsvendor, demand: Count, stock: ArrayLike | None = None
) -> Place:
    """A place with that stock, or else with the best."""
    mean = demand.mean
    if objective == "riskless":
        return Place(mean, mean, mean, (shelf.price - shelf.cost) * mean)
    if objective == "normal":
        return normal_place(shelf, mean, stock)
    units = shelf.whole_stock(demand) if stock is None else np.asarray(stock, dtype=np.float64)
    sales = demand.expected_sales(units)
    return Place(units, mean, sales, shelf.profit(mean, sales, units))


def normal_place(shelf: Newsvendor, mean: Floats, stock: ArrayLike | None = None) -> Place:
    """A place whose demand is normal, with a variance equal to its mean."""
    sd = np.sqrt(mean)
    if stock is None:
        # The normal puts weight on negative demand, so an empty shelf can beat its optimum.
        pays = (shelf.price - shelf.cost + shelf.shortage_cost) * mean > shelf.normal_risk() * sd
        pays &= shelf.stockout_chance < 1
        stock = np.where(pays, mean + np.where(pays, shelf.safety_factor, 0.0) * sd, 0.0)
    units = np.asarray(stock, dtype=np.float64)
    sales = np.where(units > 0, normal_sales(mean, sd, units), 0.0)
    return Place(units, mean, sales, shelf.profit(mean, sales, units))

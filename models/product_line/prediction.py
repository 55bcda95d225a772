"""What the model predicts for a plan."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..rounding import whole_units
from .line import Line
from .objectives import Exact, Objective


@dataclass(frozen=True)
class LinePrediction:
    """Means for the period. Arrays have an entry for each listed product."""

    stock: Floats
    demand: Floats
    sales: Floats
    no_purchase: float
    profit: float


def predict(
    listed: Line, objective: Objective, price: Floats, stock: Floats | None = None
) -> LinePrediction:
    """Predict a plan. Where `stock` is absent or NaN, the objective's best stock is taken."""
    demand, no_purchase = listed.demand(price)
    shelf = listed.newsvendor(price)
    given = np.full(len(listed), np.nan) if stock is None else stock
    if isinstance(objective, Exact):
        given = whole_units(given)
    best = objective.best_stock(shelf, demand)
    # The formulas for the best stock's profit hold only where some stock can pay for itself.
    by_formula = np.isnan(given) & (shelf.stockout_chance < 1)
    stock = np.where(np.isnan(given), best, given)
    profits = np.where(
        by_formula, objective.best_profit(shelf, demand), objective.profit(shelf, demand, stock)
    )
    profit = float((profits - listed.fixed_cost).sum())
    return LinePrediction(
        stock, demand, objective.sales(demand, stock), float(no_purchase[0]), profit
    )

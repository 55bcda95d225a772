"""An assortment with its prices, and the local search that converges those prices."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from ..arrays import Floats, Ints
from .line import Line
from .shelf import Rules, profits

_STEP = 1e-6


class Assortment(NamedTuple):
    """The listed products, in rising order of their index, with their prices and total profit."""

    listed: Ints
    price: Floats
    profit: float


NOTHING_LISTED = Assortment(np.zeros(0, dtype=np.int64), np.zeros(0), 0.0)


def evaluate(line: Line, rules: Rules, listed: Ints, price: Floats) -> Assortment:
    """These products at these prices, without any that is priced at cost or below."""
    paying = price > line.cost[listed]
    listed, price = listed[paying], price[paying]
    part = line.only(listed)
    return Assortment(
        listed, price, float(profits(part, rules, price, part.demand(price)[0]).sum())
    )


def polish(line: Line, rules: Rules, choice: Assortment) -> Assortment:
    """Climb to the nearest peak in the free prices, dropping products that only lose money."""
    while True:
        choice = max(choice, _climb(line, rules, choice), key=lambda each: each.profit)
        part = line.only(choice.listed)
        earning = profits(part, rules, choice.price, part.demand(choice.price)[0]) > 0
        fewer = evaluate(line, rules, choice.listed[earning], choice.price[earning])
        if earning.all() or fewer.profit < choice.profit:
            return choice
        choice = fewer


def _climb(line: Line, rules: Rules, choice: Assortment) -> Assortment:
    part, noise = line.only(choice.listed), line.noise_scale
    free = np.isnan(part.list_price)
    if not free.any():
        return choice
    # Curvature in a price is in proportion to its demand, so these units precondition the search.
    start = np.maximum(part.demand(choice.price)[0], 1e-12 * line.arrivals)
    unit, worth = noise * np.sqrt(start.sum() / start)[free] / 100, noise * start.sum() / 1e4
    price_step = noise * _STEP * np.array([[0], [1], [-1], [0], [0]])
    demand_step = 1 + _STEP * np.array([[0], [0], [0], [1], [-1]])

    def prices(moves: Floats) -> Floats:
        price = choice.price.copy()
        price[free] += unit * moves
        return price

    def loss(moves: Floats) -> tuple[float, Floats]:
        price = prices(moves)
        demand = part.demand(price)[0]
        stepped = np.minimum(demand * demand_step, rules.trials)
        values = profits(part, rules, price + price_step, stepped)
        by_price = (values[1] - values[2]) / (2 * _STEP * noise)
        by_demand = (values[3] - values[4]) / np.maximum(stepped[3] - stepped[4], 1e-300)
        # ∂m_i/∂p_j = m_i (m_j / λ - [i = j]) / μ
        slope = by_price - demand * (by_demand - (demand * by_demand).sum() / line.arrivals) / noise
        return (choice.profit - float(values[0].sum())) / worth, -slope[free] * unit / worth

    lowest = (part.cost + 1e-9 * noise - choice.price)[free] / unit
    best = minimize(
        loss,
        np.zeros(free.sum()),
        jac=True,
        method="L-BFGS-B",
        bounds=[(min(low, 0.0), None) for low in lowest],
        options={"ftol": 1e-13, "gtol": 1e-6, "maxiter": 200},
    )
    return evaluate(line, rules, choice.listed, prices(best.x))

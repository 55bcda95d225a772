"""One product's profit with its best stock, compiled for the searches.

These are the formulas of `objectives`, except that under `exact` a listed product has a stock of at
least 1, and fixed costs are left to the caller.
"""

import math
from typing import NamedTuple, cast

import numpy as np

from ..arrays import Floats
from ..compiled import compiled
from .line import Line
from .objectives import Exact, NormalDemand, Objective, Quadratic

EXACT, NORMAL, QUADRATIC, RISKLESS = range(4)
BEST = cast(int, np.int64(0))  # Numba would compile every function again for a literal 0
"""In place of a stock: the best one."""

# Above this variance, whole units no longer matter and a skew-corrected normal is as good as exact.
SMOOTH_VARIANCE = 1e4


class Rules(NamedTuple):
    """An objective, as numbers."""

    objective: int
    trials: float
    """The fixed number of customers; infinite for Poisson arrivals."""
    sd_factor: float
    sd_power: float
    coefficient: float


class UnitCosts(NamedTuple):
    """Of one product."""

    cost: float
    salvage: float
    shortage_cost: float


def rules_of(objective: Objective) -> Rules:
    """An objective as the compiled functions take it."""
    if isinstance(objective, Exact):
        return Rules(EXACT, float(objective.fixed_arrivals or math.inf), 1.0, 0.5, 0.0)
    if not isinstance(objective, NormalDemand):
        return Rules(RISKLESS, math.inf, 0.0, 0.5, 0.0)
    spread = float(objective.sd_factor), float(objective.sd_power)
    if isinstance(objective, Quadratic):
        return Rules(QUADRATIC, math.inf, *spread, float(objective.coefficient))
    return Rules(NORMAL, math.inf, *spread, 0.0)


def profits(line: Line, rules: Rules, price: Floats, demand: Floats) -> Floats:
    """Each product's profit less its fixed cost. The line's arrays broadcast against the others."""
    gross = gross_profits(rules, price, demand, line.cost, line.salvage, line.shortage_cost)
    return np.asarray(gross - line.fixed_cost)


def gross_profits(rules: Rules, price: Floats, demand: Floats, *costs: Floats) -> Floats:
    """The profit before fixed costs, with an array for each of the `UnitCosts`. All broadcast."""
    arrays = np.broadcast_arrays(price, demand, *costs)
    return _profits(rules, np.stack(arrays).reshape(5, -1)).reshape(arrays[0].shape)


@compiled
def _profits(rules: Rules, columns: Floats) -> Floats:
    result = np.empty(columns.shape[1])
    for k in range(len(result)):
        costs = UnitCosts(columns[2, k], columns[3, k], columns[4, k])
        result[k] = shelf_profit(rules, costs, columns[0, k], columns[1, k], BEST)[0]
    return result


@compiled
def shelf_profit(
    rules: Rules, costs: UnitCosts, price: float, demand: float, stock: int
) -> tuple[float, int]:
    """The profit, and the whole stock behind it (`BEST` where stock is not counted in units)."""
    margin, overage = price - costs.cost, costs.cost - costs.salvage
    if rules.objective == RISKLESS:
        return margin * demand, BEST
    sale_value = margin + overage + costs.shortage_cost
    stockout = overage / max(sale_value, overage * (1 + 1e-12))
    if rules.objective != EXACT:
        if rules.objective == NORMAL:
            density = _density(_upper_score(stockout))
        else:
            density = rules.coefficient * stockout * (1 - stockout)
        sd = rules.sd_factor * demand**rules.sd_power
        return margin * demand - sale_value * density * sd, BEST
    if demand >= rules.trials:
        # Everyone wants it. The steepest possible slope beyond that keeps the bounds valid.
        return margin * rules.trials + (margin + overage) * (demand - rules.trials), BEST
    if stock == BEST:
        z, chance = _upper_score(stockout), demand / rules.trials
        variance = demand * (1 - chance)
        if variance > SMOOTH_VARIANCE:
            sd = math.sqrt(variance) + z * (1 - 2 * chance) / 6
            return margin * demand - sale_value * _density(z) * sd, BEST
        guess = demand + z * math.sqrt(variance) + (z * z - 1) * (1 - 2 * chance) / 6
        stock, sales = _best_stock(rules.trials, demand, stockout, int(guess + 0.5))
    else:
        sales = _sales(rules.trials, demand, stock)[0]
    return sale_value * sales - overage * stock - costs.shortage_cost * demand, stock


@compiled
def _best_stock(trials: float, demand: float, stockout: float, guess: int) -> tuple[int, float]:
    """The least y ≥ 1 with P(D > y) ≤ x, and E min(D, y)."""
    stock = int(min(max(guess, 1), trials))
    sales, beyond, exactly = _sales(trials, demand, stock)
    while beyond > stockout:
        stock += 1
        sales, beyond, exactly = _sales(trials, demand, stock)
    while stock > 1 and beyond + exactly <= stockout:
        stock -= 1
        sales, beyond, exactly = _sales(trials, demand, stock)
    return stock, sales


@compiled
def _sales(trials: float, demand: float, stock: int) -> tuple[float, float, float]:
    """E min(D, y), P(D > y) and P(D = y), by summing over the tail that lies beyond y."""
    if demand <= 0 or stock > trials:
        return demand, 0.0, 0.0
    # P(k + 1) / P(k) = odds (1 - k / trials) / (k + 1), for the binomial and in its Poisson limit.
    odds, thinning = demand / (1 - demand / trials), 1 / trials
    log_mass = stock * math.log(odds) - math.lgamma(stock + 1)
    if math.isinf(trials):
        log_mass -= demand
    else:
        log_mass += math.lgamma(trials + 1) - math.lgamma(trials - stock + 1)
        log_mass += trials * math.log1p(-demand / trials) - stock * math.log(trials)
    exactly = mass = math.exp(log_mass)
    tail, distance, k = 0.0, 0.0, stock
    upward = stock >= demand
    while mass > 1e-13 * exactly and k > 0:
        if upward:
            mass *= odds * (1 - k * thinning) / (k + 1)
            k += 1
        else:
            k -= 1
            mass *= (k + 1) / (odds * (1 - k * thinning))
        tail += mass
        distance += abs(k - stock) * mass
    if upward:
        return demand - distance, tail, exactly
    return stock - distance, 1 - tail - exactly, exactly


@compiled
def _density(z: float) -> float:
    return math.exp(-z * z / 2) / math.sqrt(2 * math.pi)


@compiled
def _upper_score(chance: float) -> float:
    """Φ⁻¹(1 - chance): Abramowitz and Stegun's 26.2.22, then two of Halley's steps."""
    tail = max(min(chance, 1 - chance), 1e-300)
    root = math.sqrt(-2 * math.log(tail))
    z = root - (2.30753 + 0.27061 * root) / (1 + root * (0.99229 + 0.04481 * root))
    for _ in range(2):
        step = (math.erfc(z / math.sqrt(2)) / 2 - tail) / _density(z)
        z += step / (1 - z * step / 2)
    return z if chance < 0.5 else -z

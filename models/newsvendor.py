"""The newsvendor: one order, one period, random demand.

With price p, cost c, salvage s, shortage cost b, stock y and demand D,

    profit = (p - s + b) E min(D, y) - (c - s) y - b E[D]

and the best stock covers demand with chance 1 - x, the critical ratio: x = (c - s) / (p - s + b).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .arrays import Floats
from .counts import Count
from .distributions.unbounded import normal_density


@dataclass(frozen=True)
class Newsvendor:
    """The price and costs of one product, or of an array of them."""

    price: Floats | float
    cost: Floats | float
    salvage: Floats | float = 0.0
    shortage_cost: Floats | float = 0.0

    @property
    def sale_value(self) -> Floats:
        """What a unit in stock gains by being sold, not left over: p - s + b."""
        return np.asarray(self.price - self.salvage + self.shortage_cost)

    @property
    def stockout_chance(self) -> Floats:
        """The best chance x of a stockout: 1 less the critical ratio, or 1 if no unit pays."""
        overage = self.cost - self.salvage
        return np.asarray(overage / np.maximum(self.sale_value, overage))

    def profit(self, demand: ArrayLike, sales: ArrayLike, stock: ArrayLike) -> Floats:
        """The profit, from mean demand, mean sales and the stock."""
        stocking = np.multiply(self.cost - self.salvage, stock)
        shortage = np.multiply(self.shortage_cost, demand)
        return np.asarray(self.sale_value * np.asarray(sales) - stocking - shortage)

    def whole_stock(self, demand: Count) -> Floats:
        """The least whole y with P(D ≤ y) ≥ 1 - x."""
        chance = self.stockout_chance
        return np.where(chance < 1, demand.quantile(np.where(chance < 1, 1 - chance, 0.5)), 0.0)

    @property
    def safety_factor(self) -> Floats:
        """The z = Φ⁻¹(1 - x) for which mean + z sd is the best stock under normal demand."""
        return np.asarray(-special.ndtri(self.stockout_chance))

    def normal_risk(self) -> Floats:
        """The profit lost to each unit of sd at that stock: (p - s + b) φ(z)."""
        return np.asarray(self.sale_value * normal_density(self.safety_factor))


def normal_sales(mean: ArrayLike, sd: ArrayLike, stock: ArrayLike) -> Floats:
    """E min(D, y) = m - d (φ(t) - t Φ(-t)) with t = (y - m) / d, for normal D of mean m, sd d."""
    mean, sd = np.asarray(mean), np.maximum(sd, 1e-100)
    t = (np.asarray(stock) - mean) / sd
    return np.asarray(mean - sd * (normal_density(t) - t * special.ndtr(-t)))

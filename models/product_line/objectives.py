"""The four ways of valuing a shelf, given its price and its mean demand m."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..counts import Binomial, Count, Poisson
from ..newsvendor import Newsvendor, normal_sales


class Objective(ABC):
    """How demand turns into sales and profit. Profits here leave out fixed costs."""

    @abstractmethod
    def best_stock(self, shelf: Newsvendor, demand: Floats) -> Floats:
        """The stock that earns most."""

    @abstractmethod
    def sales(self, demand: Floats, stock: Floats) -> Floats:
        """Mean units sold."""

    def profit(self, shelf: Newsvendor, demand: Floats, stock: Floats) -> Floats:
        """Mean profit with a given stock."""
        return shelf.profit(demand, self.sales(demand, stock), stock)

    def best_profit(self, shelf: Newsvendor, demand: Floats) -> Floats:
        """Mean profit with the best stock."""
        return self.profit(shelf, demand, self.best_stock(shelf, demand))


@dataclass(frozen=True)
class Exact(Objective):
    """Poisson demand, or binomial demand among a fixed number of customers."""

    fixed_arrivals: float | None = None

    def distribution(self, demand: Floats) -> Count:
        """The distribution of demand with this mean."""
        if self.fixed_arrivals is None:
            return Poisson(demand)
        return Binomial(self.fixed_arrivals, np.minimum(demand / self.fixed_arrivals, 1.0))

    def best_stock(self, shelf: Newsvendor, demand: Floats) -> Floats:
        """The least whole y with P(D ≤ y) ≥ 1 - x."""
        return shelf.whole_stock(self.distribution(demand))

    def sales(self, demand: Floats, stock: Floats) -> Floats:
        """E min(D, y)."""
        return self.distribution(demand).expected_sales(stock)


@dataclass(frozen=True)
class NormalDemand(Objective):
    """Normal demand with sd d = σ m^β, and stock that need not be whole: equation (3.3)."""

    sd_factor: float = 1.0
    sd_power: float = 0.5

    def sd(self, demand: Floats) -> Floats:
        """The sd of demand, d."""
        return np.asarray(self.sd_factor * demand**self.sd_power)

    def risk(self, shelf: Newsvendor) -> Floats:
        """The profit lost to each unit of d: (p - s + b) φ(z)."""
        return shelf.normal_risk()

    def best_stock(self, shelf: Newsvendor, demand: Floats) -> Floats:
        """The stock m + z d, or 0 if that is negative."""
        return np.maximum(demand + np.maximum(shelf.safety_factor, -1e100) * self.sd(demand), 0.0)

    def sales(self, demand: Floats, stock: Floats) -> Floats:
        """E min(D, y) for normal D."""
        return normal_sales(demand, self.sd(demand), stock)

    def best_profit(self, shelf: Newsvendor, demand: Floats) -> Floats:
        """(p - c) m - risk × d."""
        return np.asarray((shelf.price - shelf.cost) * demand - self.risk(shelf) * self.sd(demand))


@dataclass(frozen=True)
class Quadratic(NormalDemand):
    """The normal objective with φ(z) replaced by a x (1 - x): equation (3.5)."""

    coefficient: float = 1.66

    def risk(self, shelf: Newsvendor) -> Floats:
        """(p - s + b) a x (1 - x)."""
        chance = shelf.stockout_chance
        return np.asarray(shelf.sale_value * self.coefficient * chance * (1 - chance))


@dataclass(frozen=True)
class Riskless(Objective):
    """Every unit that is asked for is bought and sold, and no other."""

    def best_stock(self, shelf: Newsvendor, demand: Floats) -> Floats:
        """As much as is asked for."""
        return demand

    def sales(self, demand: Floats, stock: Floats) -> Floats:
        """All of the demand."""
        return demand

"""The two items, the three places where they can be sold, and the customers who visit those.

In the source the items are P and S, and the layouts IC (independent) and CT (tied). With q the
share who value an item at its price or more, mean demands are

    layout        primary    secondary          display
    independent   λ_P q_P    (λ_S + λ_0) q_S
    tied          λ_P q_P    λ_S q_S            λ_P q_P q_D
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..counts import Binomial, Count, Poisson
from ..distributions import Distribution
from ..newsvendor import Newsvendor, normal_sales

Objective = Literal["riskless", "exact", "normal"]
Price = Floats | float


@dataclass(frozen=True)
class Item:
    """What an item costs, and what customers at its own shelf think it is worth."""

    cost: float
    valuation: Distribution
    list_price: float | None = None
    """None if the planner is to choose it."""
    salvage: float = 0.0
    shortage_cost: float = 0.0

    def sold_at(self, price: Price) -> Newsvendor:
        """Its newsvendor problem at this price."""
        return Newsvendor(price, self.cost, self.salvage, self.shortage_cost)


class PricePair(NamedTuple):
    """The secondary has one price in both of its places."""

    primary: float
    secondary: float


@dataclass(frozen=True)
class Shop:
    """All that the planner knows."""

    primary: Item
    secondary: Item
    primary_arrivals: float
    """λ_P."""
    secondary_arrivals: float
    """λ_S: those who come for the secondary alone."""
    both_arrivals: float
    """λ_0: the primary's customers who go on to the secondary's shelf if there is no display."""
    display_valuation: Distribution
    display_cost: float = 0.0
    needs_primary: bool = True
    """Whether a customer who finds the primary sold out passes the display by."""
    fixed_arrivals: bool = False
    objective: Objective = "riskless"

    def shelf_arrivals(self, *, tied: bool) -> float:
        """The customers at the secondary's own shelf."""
        return self.secondary_arrivals + (0.0 if tied else self.both_arrivals)

    def demand(self, arrivals: float, share: Price) -> Count:
        """The distribution of the number who want an item, if that share of its customers do."""
        return Binomial(arrivals, share) if self.fixed_arrivals else Poisson(arrivals * share)

    def primary_demand(self, price: Price) -> Count:
        """The distribution of the number who want the primary."""
        return self.demand(self.primary_arrivals, self.primary.valuation.at_least(price))

    def shelf_demand(self, price: Price, *, tied: bool) -> Count:
        """The distribution of the number who want the secondary at its own shelf."""
        return self.demand(self.shelf_arrivals(tied=tied), self.secondary.valuation.at_least(price))

    def free_display_demand(self, primary_price: Price, secondary_price: Price) -> Count:
        """The distribution of the display's demand, if the primary's stock never holds it back."""
        share = self.primary.valuation.at_least(primary_price)
        return self.demand(
            self.primary_arrivals, share * self.display_valuation.at_least(secondary_price)
        )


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
    """A place with that stock, or else with the best. All of it broadcasts."""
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

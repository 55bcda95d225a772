"""The data of a season, and a plan for it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..purchasing import Bill, Tariffs

NONE = -1
"""The choice of a segment that buys nothing. Arrays by option keep their last column for it."""


def tie_tolerance(values: Floats) -> float:
    """Surpluses this close are tied: a millionth, unless values are too large for that."""
    return max(1e-6, 1e-12 * float(values.max(initial=0.0)))


@dataclass(frozen=True)
class PricingProblem:
    """Segments, products and the terms on which they can be bought."""

    size: Floats
    """s: the customers of each segment, who want one unit each."""
    value: Floats
    """α: by segment and product; -inf where the segment never buys it."""
    listing_cost: Floats
    """k: by product."""
    salvage: Floats
    tariffs: Tariffs
    overbuy: bool = True
    margin: float = 0.0
    """δ: the lead that each segment's choice must have over its other options."""

    @cached_property
    def options(self) -> Bools:
        """By segment and option: what it could buy at some prices, and lastly nothing."""
        offered = np.isin(np.arange(self.value.shape[1]), self.tariffs.product_of)
        return np.column_stack(
            [(self.value >= self.margin) & offered, np.ones(len(self.size), bool)]
        )

    def demand(self, choice: Ints) -> Floats:
        """The customers who want each product."""
        buying = choice != NONE
        units = np.bincount(choice[buying], self.size[buying], minlength=self.value.shape[1])
        return units.astype(np.float64)


def only(problem: PricingProblem, choice: Ints) -> Bools:
    """Options that leave each segment nothing but its choice."""
    options = np.zeros_like(problem.options)
    options[np.arange(len(choice)), choice] = True
    return options


class Scope(NamedTuple):
    """What a mixed-integer model may use."""

    options: Bools
    """By segment and option."""
    vendors: Bools | None = None
    """None allows all."""
    price: Floats | None = None
    """Fixes the prices and what is listed. Then `options` must hold only each segment's best."""
    stock: Floats | None = None
    """Fixes the stock as well, which leaves only the choices to make."""


class Decision(NamedTuple):
    """A plan."""

    price: Floats
    """By product; infinite if it is not listed."""
    choice: Ints
    """By segment: a product, or `NONE`."""
    orders: Floats
    """Whole units, by quote."""


@dataclass(frozen=True)
class PricingPrediction:
    """What a plan sells and earns."""

    demand: Floats
    stock: Floats
    sales: Floats
    revenue: float
    bill: Bill
    profit: float


def predict(problem: PricingProblem, decision: Decision) -> PricingPrediction:
    """Sales are the lesser of demand and stock."""
    listed = np.isfinite(decision.price)
    demand, stock = problem.demand(decision.choice), problem.tariffs.received(decision.orders)
    sales, bill = np.minimum(demand, stock), problem.tariffs.bill(decision.orders)
    revenue = float(decision.price[listed] @ sales[listed])
    costs = np.sum(bill) + problem.listing_cost[listed].sum()
    profit = float(revenue + problem.salvage @ (stock - sales) - costs)
    return PricingPrediction(demand, stock, sales, revenue, bill, profit)

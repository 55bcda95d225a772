"""Buying as if all freight went at its supplier's least rate: a lower bound on what it costs.

Then a product is best bought in one lot, which is one tier of one quote, and only the suppliers'
fixed costs tie products together. Those are met by trying each panel, a set of suppliers whose
fixed costs are paid. Where freight is linear and suppliers are few, the bound is the true cost.
"""

from collections.abc import Iterator
from itertools import product as each_of
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from .problem import NONE, PricingProblem

_MOST_IN_PANELS = 6  # the fixed costs of any further suppliers are left out


class _Lot(NamedTuple):
    quote: int
    vendor: int
    min_quantity: int
    cost: float
    """Of a unit, with its freight."""
    waste: float
    """The loss on a unit that is bought only to reach the tier."""
    fixed_cost: float
    """Of the quote, and of listing the product."""


class LandedCosts:
    """The panels of suppliers, and what each product costs from each."""

    def __init__(self, problem: PricingProblem) -> None:
        self._problem = problem
        fees = np.array([vendor.fixed_cost for vendor in problem.tariffs.vendors])
        tried = np.argsort(-fees)[: min(np.count_nonzero(fees), _MOST_IN_PANELS)]
        self.panels = np.ones((2 ** len(tried), len(fees)), dtype=bool)
        self.panels[:, tried] = list(each_of((True, False), repeat=len(tried)))
        self.panel_cost = self.panels[:, tried] @ fees[tried]
        self.is_exact = len(tried) == np.count_nonzero(fees) and all(
            vendor.freight.is_linear for vendor in problem.tariffs.vendors
        )
        """Whether landed costs are the true costs."""
        lots = [list(_lots_of(problem, quotes)) for quotes in _quotes_by_product(problem)]
        self.width = max(1, *map(len, lots))
        """The most lots that any product has."""
        barred = _Lot(0, 0, 0, 0.0, 0.0, np.inf)
        table = np.array([each + [barred] * (self.width - len(each)) for each in lots], dtype=float)
        quote, vendor, self._least, self._cost, self._waste, fixed = table.transpose(2, 1, 0)
        self._quote = quote.astype(np.int64)
        self._fixed = np.where(self.panels[:, vendor.astype(np.int64)], fixed, np.inf)

    def average(self, panel: Ints | int, product: Ints, demand: Floats) -> Floats:
        """The cost of each unit of a demand, net of salvage. It never rises with the demand."""
        least = self._total(0, panel, product, demand)
        for lot in range(1, self.width):
            np.minimum(least, self._total(lot, panel, product, demand), out=least)
        return least / demand

    def orders(self, choice: Ints) -> Floats:
        """The units under each quote that cover the segments' choices at the least landed cost."""
        demand = self._problem.demand(choice)
        wanted, panels = np.flatnonzero(demand), np.arange(len(self.panels))[:, None]
        totals = np.array(
            [self._total(k, panels, wanted, demand[wanted]) for k in range(self.width)]
        )
        panel = (self.panel_cost + totals.min(axis=0).sum(axis=1)).argmin()
        lot = totals[:, panel].argmin(axis=0)
        orders = np.zeros(len(self._problem.tariffs.quotes))
        orders[self._quote[lot, wanted]] = np.maximum(demand[wanted], self._least[lot, wanted])
        return orders

    def _total(self, lot: int, panel: Ints | int, product: Ints, demand: Floats) -> Floats:
        """What covering a demand costs with each product's lot of that number; inf if barred."""
        cost: Floats = self._fixed[panel, lot, product] + self._cost[lot, product] * demand
        short = self._least[lot, product] - demand
        if self._problem.overbuy:
            return np.asarray(cost + self._waste[lot, product] * np.maximum(short, 0.0))
        return np.where(short > 0, np.inf, cost)


def _quotes_by_product(problem: PricingProblem) -> list[list[int]]:
    quotes: list[list[int]] = [[] for _ in problem.salvage]
    for index, quote in enumerate(problem.tariffs.quotes):
        quotes[quote.product].append(index)
    return quotes


def _lots_of(problem: PricingProblem, quotes: list[int]) -> Iterator[_Lot]:
    tariffs = problem.tariffs
    for index in quotes:
        quote = tariffs.quotes[index]
        freight = tariffs.vendors[quote.vendor].freight.least_rate * tariffs.weight[quote.product]
        fixed_cost = quote.fixed_cost + problem.listing_cost[quote.product]
        for least, cost in quote.tiers:
            waste = cost + freight - problem.salvage[quote.product]
            yield _Lot(index, quote.vendor, least, cost + freight, waste, fixed_cost)


class Gains:
    """Bounds on what a customer earns the seller, by segment and option, before any has chosen.

    A sale earns the product's price less its average cost. That cost falls with demand, but only
    those whose reservation price reaches the price can add to demand. So each bound is the best,
    over the prices at which one more segment could join, of the price less the average cost if all
    of them did.
    """

    def __init__(self, problem: PricingProblem, costs: LandedCosts) -> None:
        self.costs = costs
        reservation = np.where(problem.options[:, :NONE], problem.value - problem.margin, -np.inf)
        order = np.argsort(-reservation, axis=0, kind="stable")
        price, demand = np.take_along_axis(reservation, order, 0), problem.size[order].cumsum(0)
        reach = np.maximum(problem.size @ problem.options[:, :NONE], 1.0)
        products = np.arange(len(reach))
        self.at_any_price = np.full((len(costs.panels), *problem.options.shape), -np.inf)
        """By panel, segment and option."""
        self.least_cost = np.full((len(costs.panels), len(reach) + 1), np.inf)
        """By panel and option: the average cost at the most demand that there can be."""
        for panel in range(len(costs.panels)):
            gain = price - costs.average(panel, products, demand)
            at_or_below = np.maximum.accumulate(gain[::-1])[::-1]
            self.at_any_price[panel, order, products] = at_or_below
            self.least_cost[panel, :NONE] = costs.average(panel, products, reach)

    def of_segments(
        self, panel: Ints, product: Ints, price: Floats, demand: Floats, later: Floats, size: Floats
    ) -> Floats:
        """The bound for those who have chosen, by row and segment.

        Args:
            panel: By row.
            product: What each has chosen.
            price: The most that it can still be sold for.
            demand: Its demand so far.
            later: The most that each later segment could pay for it, along a further axis.
            size: Of each later segment.
        """
        order = np.argsort(-later, axis=-1)
        joining = np.minimum(np.take_along_axis(later, order, -1), price[..., None])
        prices = np.concatenate([price[..., None], joining], axis=-1)
        demands = np.concatenate([demand[..., None], size[order]], axis=-1).cumsum(axis=-1)
        average = self.costs.average(panel[:, None, None], product[..., None], demands)
        return np.asarray((prices - average).max(axis=-1))

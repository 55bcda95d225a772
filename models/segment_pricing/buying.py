"""The orders, suppliers and trucks of the mixed-integer model.

A lot is one tier of one quote, with a binary and a quantity. Each choice x_ij is split into shares
by lot, which makes the relaxation pay most of the fixed costs.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

import pyomo.environ as pyo

from ..arrays import Bools
from ..mip import Model
from ..purchasing import Quote
from .problem import PricingProblem

_MOST_SPARE_TRUCKS = 100


class Buying:
    """Adds to a model that has the choices `buys` and passes each new row to `require`.

    Only the marked `vendors` may be used, or all if None. `segments` may choose each product.
    """

    def __init__(
        self,
        model: Model,
        require: Callable[[Any], None],
        problem: PricingProblem,
        vendors: Bools | None,
        segments: Mapping[int, list[int]],
    ) -> None:
        self._model, self._problem, self._segments = model, problem, segments
        self._require = require
        self._quotes = quotes = {
            q: quote
            for q, quote in enumerate(problem.tariffs.quotes)
            if (vendors is None or vendors[quote.vendor]) and quote.product in segments
        }
        self._vendors = sorted({quote.vendor for quote in quotes.values()})
        lots = [(q, t) for q, quote in quotes.items() for t in range(len(quote.tiers))]
        model.takes = pyo.Var(lots, domain=pyo.Binary)
        model.units = pyo.Var(lots, domain=pyo.NonNegativeReals, initialize=0)
        shares = [(i, q, t) for q, t in lots for i in segments[quotes[q].product]]
        model.share = pyo.Var(shares, bounds=(0, 1))
        model.deals = pyo.Var(self._vendors, domain=pyo.Binary)
        model.trucks = pyo.Var(self._vendors, domain=pyo.NonNegativeIntegers)
        model.loose = pyo.Var(self._vendors, domain=pyo.NonNegativeReals)

    def net_cost(self) -> Any:
        """Add the rows, and return what the orders cost less the salvage of every unit."""
        self._supply_each_choice()
        purchases = sum(self._quote_cost(q, quote) for q, quote in self._quotes.items())
        return purchases + sum(self._vendor_cost(vendor) for vendor in self._vendors)

    def _supply_each_choice(self) -> None:
        model = self._model
        by_pair, by_vendor = defaultdict(list), defaultdict(list)
        for (i, q, _), share in model.share.items():
            by_pair[i, self._quotes[q].product].append(share)
            by_vendor[i, self._quotes[q].vendor].append(share)
        for pair, buys in model.buys.items():
            self._require(sum(by_pair[pair]) == buys)
        for (_, vendor), parts in by_vendor.items():
            self._require(sum(parts) <= model.deals[vendor])

    def _quote_cost(self, q: int, quote: Quote) -> Any:
        problem, model, segments = self._problem, self._model, self._segments[quote.product]
        used = sum(model.takes[q, t] for t in range(len(quote.tiers)))
        self._require(used <= model.deals[quote.vendor])
        self._require(used <= sum(model.buys[i, quote.product] for i in segments))
        cost = quote.fixed_cost * used
        for t, (least, unit_cost) in enumerate(quote.tiers):
            takes, units = model.takes[q, t], model.units[q, t]
            net_cost = unit_cost - problem.salvage[quote.product]
            spare = least + self._most_filling(quote, net_cost) if problem.overbuy else 0
            sold = sum(problem.size[i] * model.share[i, q, t] for i in segments)
            for i in segments:
                self._require(model.share[i, q, t] <= takes)
            self._require(units >= least * takes)
            self._require(units >= sold)
            self._require(units <= sold + spare * takes)
            cost += net_cost * units
        return cost

    def _most_filling(self, quote: Quote, net_cost: float) -> int:
        """The most units worth buying only to fill a truck: they can save one load's premium."""
        tariffs = self._problem.tariffs
        freight = tariffs.vendors[quote.vendor].freight
        weight = float(tariffs.weight[quote.product])
        if freight.part_loads or freight.is_linear:
            return 0
        assert freight.truck_capacity is not None
        assert freight.ltl_rate is not None
        premium = (freight.ltl_rate - freight.least_rate) * freight.truck_capacity
        units = premium / (net_cost + freight.least_rate * weight)
        return math.ceil(min(units, _MOST_SPARE_TRUCKS * freight.truck_capacity / weight))

    def _vendor_cost(self, index: int) -> Any:
        model, tariffs, quotes = self._model, self._problem.tariffs, self._quotes
        vendor = tariffs.vendors[index]
        freight, fee = vendor.freight, vendor.fixed_cost * model.deals[index]
        weight = sum(
            tariffs.weight[quotes[q].product] * units
            for (q, _), units in model.units.items()
            if quotes[q].vendor == index
        )
        if freight.is_linear:
            return fee + freight.least_rate * weight
        assert freight.truck_capacity is not None
        # Weights count in thousandths of a truck, whatever the user's unit.
        unit, trucks = freight.truck_capacity / 1000, model.trucks[index]
        loose = 0 if freight.ltl_rate is None else model.loose[index]
        room = 1000 * trucks + loose
        self._require(room >= weight / unit if freight.part_loads else room == weight / unit)
        return fee + freight.truck_cost * trucks + (freight.ltl_rate or 0) * unit * loose

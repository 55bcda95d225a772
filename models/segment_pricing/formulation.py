"""The mixed-integer model. It has no prices, and so no big-M terms.

Binary x_ij says that segment i buys product j, and u_i is its surplus, so it pays Σ_j α_ij x_ij -
u_i. The orders that supply these choices are in `buying`.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import permutations
from typing import Any

import numpy as np
import pyomo.environ as pyo

from ..arrays import Floats, Ints
from ..mip import Deadline, Model
from .buying import Buying
from .problem import NONE, PricingProblem, Scope

Pattern = frozenset[tuple[str, int, int]]
"""The binaries for choices and lots that are 1."""


def whole_model(problem: PricingProblem) -> Model:
    """The complete model, in whole units."""
    formulation = PricingMip(problem, Scope(problem.options), Deadline())
    formulation.make_whole()
    return formulation.model


class PricingMip:
    """Builds the Pyomo `model` of a problem within a scope, and reads its solution.

    Quantities may be fractions until `make_whole` is called. Building it raises `OutOfTimeError` at
    the deadline.
    """

    def __init__(self, problem: PricingProblem, scope: Scope, deadline: Deadline) -> None:
        deadline.check()
        self.model = model = pyo.ConcreteModel()
        self._problem, self._scope, self._deadline = problem, scope, deadline
        pairs = [(i, j) for i, j in np.argwhere(scope.options[:, :NONE]).tolist()]
        self._products: dict[int, list[int]] = defaultdict(list)
        self._segments: dict[int, list[int]] = defaultdict(list)
        for i, j in pairs:
            self._products[i].append(j)
            self._segments[j].append(i)
        model.buys = pyo.Var(pairs, domain=pyo.Binary, initialize=0)
        model.rules = pyo.ConstraintList()
        for i, products in self._products.items():
            bought = sum(model.buys[i, j] for j in products)
            self._require(bought <= 1 if scope.options[i, NONE] else bought == 1)
        if scope.price is None:
            profit = self._revenue() - self._listing_cost() - self._buying_cost()
        elif scope.stock is None:
            revenue = sum(scope.price[j] * self._demand(j) for j in self._segments)
            listing = problem.listing_cost[np.isfinite(scope.price)].sum()
            profit = revenue - listing - self._buying_cost()
        else:
            profit = self._gain_from_stock(scope.price, scope.stock)
        model.profit = pyo.Objective(expr=profit, sense=pyo.maximize)

    def choice(self) -> Ints:
        """Each segment's choice in the solution."""
        choice = np.full(len(self._problem.size), NONE)
        for (i, j), buys in self.model.buys.items():
            if buys.value:
                choice[i] = j
        return choice

    def orders(self) -> Floats:
        """The units under each quote in the solution."""
        orders = np.zeros(len(self._problem.tariffs.quotes))
        for (quote, _), units in self.model.units.items():
            orders[quote] += units.value
        return orders

    def pattern(self) -> Pattern:
        """The choices and lots of the solution."""
        return frozenset(key for key, binary in self._binaries.items() if binary.value)

    def forbid(self, pattern: Pattern) -> None:
        """A no-good cut: rule out one combination of choices and lots."""
        if pattern <= self._binaries.keys():
            binaries = self._binaries.items()
            self.model.rules.add(sum(1 - b if key in pattern else b for key, b in binaries) >= 1)

    def forbid_choice(self, choice: Ints) -> None:
        """Rule out one combination of choices, whatever is ordered."""
        buys = self.model.buys.items()
        self.model.rules.add(sum(1 - x if choice[i] == j else x for (i, j), x in buys) >= 1)

    def make_whole(self) -> None:
        """Require whole units from now on."""
        self.model.units.domain = pyo.NonNegativeIntegers

    @contextmanager
    def pinned(self) -> Iterator[None]:
        """For a while, keep the pattern of the solution and require whole units."""
        for binary in self._binaries.values():
            binary.fix(binary.value or 0)
        self.make_whole()
        yield
        self.model.units.domain = pyo.NonNegativeReals
        for binary in self._binaries.values():
            binary.unfix()

    @property
    def _binaries(self) -> dict[tuple[str, int, int], Any]:
        return {(v.name, *key): v[key] for v in (self.model.buys, self.model.takes) for key in v}

    def _require(self, row: Any) -> None:
        self._deadline.check()
        self.model.rules.add(row)

    def _demand(self, j: int) -> Any:
        return sum(self._problem.size[i] * self.model.buys[i, j] for i in self._segments[j])

    def _revenue(self) -> Any:
        """What segments pay, with the incentive compatibility constraints."""
        problem, model, x = self._problem, self.model, self.model.buys
        unit = float(problem.value.max(initial=0.0)) / 10 or 1.0  # keeps these rows well scaled
        margin = problem.margin / unit
        value = np.maximum(problem.value / unit, -margin)
        segments = range(len(problem.size))
        surplus = model.surplus = pyo.Var(segments, domain=pyo.NonNegativeReals)
        paid = [
            sum(value[i, j] * x[i, j] for j in self._products[i]) - surplus[i] for i in segments
        ]
        for i in segments:
            self._require(paid[i] >= 0)
            self._require(surplus[i] >= margin * sum(x[i, j] for j in self._products[i]))
        couples = [(i, k) for i, k in permutations(segments, 2) if self._products[k]]
        model.apart = pyo.Var(couples if margin else [], bounds=(0, 1))
        for i, k in couples:
            leads = [(value[i, j] - value[k, j], x[k, j]) for j in self._products[k]]
            envy = surplus[k] + sum(lead * buys for lead, buys in leads)
            self._require(surplus[i] >= sum(lead * buys for lead, buys in leads if lead > 0))
            self._require(surplus[i] >= envy + (margin * self._apart(i, k) if margin else 0))
        return unit * sum(size * each for size, each in zip(problem.size, paid, strict=True))

    def _apart(self, i: int, k: int) -> Any:
        """At least 1 if segment k buys something that i does not."""
        x, apart = self.model.buys, self.model.apart[i, k]
        for j in self._products[k]:
            self._require(apart >= x[k, j] - (x[i, j] if self._scope.options[i, j] else 0))
        return apart

    def _listing_cost(self) -> Any:
        model, cost = self.model, self._problem.listing_cost
        model.listed = pyo.Var([j for j in self._segments if cost[j]], bounds=(0, 1))
        for j, listed in model.listed.items():
            for i in self._segments[j]:
                self._require(listed >= model.buys[i, j])
        return sum(cost[j] * listed for j, listed in model.listed.items())

    def _gain_from_stock(self, price: Floats, stock: Floats) -> Any:
        """What sales add to salvage. Binary `sold_out` keeps a sale at a loss from being dodged."""
        model, problem = self.model, self._problem
        model.sales = pyo.Var(list(self._segments), bounds=lambda _, j: (0, stock[j]))
        model.sold_out = pyo.Var(list(self._segments), domain=pyo.Binary)
        for j, sales in model.sales.items():
            self._require(sales <= self._demand(j))
            if price[j] < problem.salvage[j]:
                self._require(sales >= stock[j] * model.sold_out[j])
                self._require(sales >= self._demand(j) - problem.size.sum() * model.sold_out[j])
        return sum((price[j] - problem.salvage[j]) * sales for j, sales in model.sales.items())

    def _buying_cost(self) -> Any:
        """Purchases, freight and the suppliers' fixed costs, less salvage on what is left over."""
        problem = self._problem
        buying = Buying(self.model, self._require, problem, self._scope.vendors, self._segments)
        return buying.net_cost() + sum(problem.salvage[j] * self._demand(j) for j in self._segments)

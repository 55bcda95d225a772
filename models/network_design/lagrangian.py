"""Lagrangian relaxation: the commodities pay shares of the fixed costs, and then choose alone.

With any Lagrange multipliers π ≥ 0 (the shares) and λ ≥ 0 (of coordination cuts), no design costs
less than

    Σ_k (k's cheapest option at b g + π + penalties) + Σ_a min(0, r_a) - Σ λ spare,

where the reduced cost r_a is F_a less its shares and the λ of its cuts. At the route form's dual
prices, this is the value of its LP.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..mip import Deadline
from .cuts.coordination import Coordination
from .network import OUTSOURCED, Network, Route
from .routes import ArcPair, cheapest_option, list_routes
from .subgraph import Subgraph

_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Multipliers:
    """What the commodities pay towards the fixed costs."""

    shares: Floats
    """π, with a row for each commodity and a column for each arc."""
    cuts: Mapping[Coordination, float] = field(default_factory=dict)
    """λ"""

    @cached_property
    def penalties(self) -> Sequence[Mapping[ArcPair, float]]:
        """What the cuts charge each commodity."""
        penalties: list[dict[ArcPair, float]] = [defaultdict(float) for _ in self.shares]
        for cut, price in self.cuts.items():
            for k, pair in cut.terms:
                penalties[k][pair] += price
        return penalties

    def of_route(self, k: int, route: Route) -> float:
        """What a commodity pays on a route, beside its own costs."""
        penalties = (price for pair, price in self.penalties[k].items() if pair.holds(route))
        return float(self.shares[k, list(route)].sum()) + sum(penalties)

    def towards(self, other: "Multipliers", step: float) -> "Multipliers":
        """The prices that lie this part of the way to others."""
        cuts = {
            cut: (1 - step) * self.cuts.get(cut, 0.0) + step * other.cuts.get(cut, 0.0)
            for cut in {**self.cuts, **other.cuts}
        }
        shares = (1 - step) * self.shares + step * other.shares
        return Multipliers(shares, {cut: price for cut, price in cuts.items() if price})


class LagrangianBound:
    """Each commodity's cheapest option at some prices, and the bound that follows."""

    def __init__(
        self,
        network: Network,
        subgraphs: Sequence[Subgraph],
        prices: Multipliers,
        deadline: Deadline,
    ) -> None:
        self.prices = prices
        self._subgraphs = subgraphs
        self._cheapest = [
            cheapest_option(subgraph, subgraph.cost + shares[subgraph.arc], deadline, penalties)
            for subgraph, shares, penalties in zip(
                subgraphs, prices.shares, prices.penalties, strict=True
            )
        ]
        self.routes = [option.route for option in self._cheapest]
        self._reduced_cost = network.fixed_cost - prices.shares.sum(axis=0)
        for cut, price in prices.cuts.items():
            self._reduced_cost[list(cut.arcs)] -= price
        self.bound: float = (
            sum(option.cost for option in self._cheapest)
            + float(np.minimum(self._reduced_cost, 0.0).sum())
            - sum(price * cut.spare for cut, price in prices.cuts.items())
        )

    def subgraph_within(self, k: int, total: float) -> Subgraph:
        """The legs that a commodity can use in a design that costs at most the total."""
        subgraph = self._subgraphs[k]
        return subgraph.keep(subgraph.least_through(self._leg_costs(k)) <= self._ceiling(k, total))

    def routes_within(self, total: float, most: int) -> list[list[Route]] | None:
        """The options of each commodity in such a design, unless they are too many in all."""
        options: list[list[Route]] = []
        for k, subgraph in enumerate(self._subgraphs):
            ceiling = self._ceiling(k, total)
            routes = list_routes(subgraph, self._leg_costs(k), most, ceiling)
            if routes is None:
                return None
            most -= len(routes)
            options.append([r for r in (*routes, OUTSOURCED) if self._cost(k, r) <= ceiling])
        return options

    def _leg_costs(self, k: int) -> Floats:
        """A commodity that uses an arc opens it, which adds its reduced cost to the bound."""
        subgraph = self._subgraphs[k]
        charge: Floats = self.prices.shares[k] + np.maximum(self._reduced_cost, 0)
        return subgraph.cost + charge[subgraph.arc]

    def _cost(self, k: int, route: Route) -> float:
        reduced_cost = float(np.maximum(self._reduced_cost[list(route)], 0).sum())
        return (
            self._subgraphs[k].commodity.cost_of(route)
            + self.prices.of_route(k, route)
            + reduced_cost
        )

    def _ceiling(self, k: int, total: float) -> float:
        return self._cheapest[k].cost + total * (1 + _ROUNDING) - self.bound

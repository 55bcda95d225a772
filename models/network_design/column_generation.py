"""Column generation: the route form's LP over all feasible routes, however many they are.

It starts with exponentiated subgradient ascent on the Lagrangian bound, which needs no LP. Each
round shifts the shares of fixed costs to the commodities that use the arcs. Its routes are a
design, and the last rounds' routes are good first columns for the route form.
"""

import math
from collections import deque

import numpy as np

from ..mip import Deadline
from .incumbent import IncumbentDesign
from .lagrangian import LagrangianBound, Multipliers
from .network import OUTSOURCED, Design, Route
from .route_form import RouteForm
from .routes import list_routes

FEW_ROUTES = 5000
"""Up to this many, an LP with them all is quicker than generating columns."""

_SUBGRADIENT_ROUNDS = 400
_STEPS = (0.15, 0.5, 1.0)
_ROUNDING = 1e-8
_FIRST_GROWTH, _LAST_GROWTH = 0.8, 0.01
_DESIGNS_KEPT = 30


class ColumnGeneration(RouteForm):
    """The restricted master problem, which passes its bounds and designs on to the incumbent.

    Dual prices oscillate from one LP to the next. To stabilize them, routes are also sought at
    prices that lie only part of the way to them from the best so far.

    Attributes:
        best: The prices with the highest bound so far.
    """

    def __init__(self, incumbent: IncumbentDesign, deadline: Deadline) -> None:
        self._incumbent = incumbent
        options = every_option(incumbent, FEW_ROUTES)
        self.has_every_route = options is not None
        rounds = 1 if self.has_every_route else _SUBGRADIENT_ROUNDS
        self.best, designs = subgradient_ascent(incumbent, rounds, deadline.share(0.8))
        designs = designs[-max(1, FEW_ROUTES // len(incumbent.design)) :]
        options = options or [list(each) for each in zip(incumbent.design, *designs, strict=True)]
        super().__init__(incumbent.network, options, incumbent.settings.solver)

    def optimize(self, deadline: Deadline) -> bool:
        """Solve and price until no route has a negative reduced cost. False if time ran out."""
        while self.relax(deadline):
            options = self._price_routes(deadline)
            self._incumbent.raise_bound(self.best.bound)
            assert self.value is not None
            if not any(options) or self.best.bound >= self.value * (1 - _ROUNDING):
                return True
            self.add_routes(options)
        return False

    def _price_routes(self, deadline: Deadline) -> list[list[Route]]:
        """The pricing problem: for each commodity, routes of negative reduced cost."""
        duals, incumbent = self.prices(), self._incumbent
        margin = _ROUNDING * incumbent.cost / len(self.shares)

        def improves(k: int, route: Route) -> bool:
            cost = self.network.commodities[k].cost_of(route) + duals.of_route(k, route)
            return route not in self.shares[k] and cost < self.convexity_dual(k) - margin

        options: list[list[Route]] = [[] for _ in self.shares]
        for step in _STEPS[-1:] if self.has_every_route else _STEPS:
            prices = self.best.prices.towards(duals, step)
            trial = LagrangianBound(self.network, incumbent.subgraphs, prices, deadline)
            if trial.bound > self.best.bound:
                self.best = trial
            for k, route in enumerate(trial.routes):
                if improves(k, route):
                    options[k].append(route)
        return options


def every_option(incumbent: IncumbentDesign, most: int) -> list[list[Route]] | None:
    """Each commodity's feasible routes and its outsourcing, unless they are too many in all."""
    options: list[list[Route]] = []
    for subgraph in incumbent.subgraphs:
        routes = list_routes(subgraph, subgraph.cost, most)
        if routes is None:
            return None
        most -= len(routes)
        may_outsource = math.isfinite(subgraph.commodity.outsource_cost)
        options.append([*routes, OUTSOURCED] if may_outsource else routes)
    return options


def subgradient_ascent(
    incumbent: IncumbentDesign, rounds: int, deadline: Deadline
) -> tuple[LagrangianBound, list[Design]]:
    """The best bound and the last designs of at least one round; fewer if time is short."""
    network, subgraphs = incumbent.network, incumbent.subgraphs
    weights = np.zeros((len(subgraphs), len(network.fixed_cost)))
    for k, subgraph in enumerate(subgraphs):
        weights[k, subgraph.arc] = 1.0
    designs: deque[Design] = deque(maxlen=_DESIGNS_KEPT)
    best, seconds = None, deadline.remaining
    for turn in range(1, rounds + 1):
        weights /= np.maximum(weights.sum(axis=0), np.finfo(float).tiny)
        dual = LagrangianBound(
            network, subgraphs, Multipliers(weights * network.fixed_cost), deadline
        )
        if best is None or dual.bound > best.bound:
            best = dual
        designs.append(dual.routes)
        incumbent.offer(dual.routes)
        incumbent.raise_bound(dual.bound)
        if deadline.passed or incumbent.is_proved:
            break
        progress = max(turn / rounds, 1 - deadline.remaining / seconds)
        growth = _FIRST_GROWTH * (_LAST_GROWTH / _FIRST_GROWTH) ** progress
        for k, route in enumerate(dual.routes):
            weights[k, list(route)] *= 1 + growth
    assert best is not None
    return best, list(designs)

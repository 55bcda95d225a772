"""The route form's LP over all feasible routes, whether or not they can be listed."""

import math

from ..mip import Deadline
from .incumbent import IncumbentDesign
from .lagrangian import LagrangianBound
from .network import OUTSOURCED, Route
from .route_form import RouteForm
from .routes import list_routes
from .subgradient import share_costs

FEW_ROUTES = 5000
"""Up to this many, an LP with them all is quicker than generating columns."""

_SHARING_ROUNDS = 400
_STEPS = (0.15, 0.5, 1.0)
_ROUNDING = 1e-8


class ColumnGeneration(RouteForm):
    """It generates the columns that it lacks, and passes on bounds and designs to the standing.

    Dual prices jump about from one LP to the next. So routes are also sought at prices that lie
    only part of the way to them from the best so far.

    Attributes:
        best: The prices with the highest bound so far.
    """

    def __init__(self, standing: IncumbentDesign, deadline: Deadline) -> None:
        self._standing = standing
        options = every_option(standing, FEW_ROUTES)
        self.has_every_route = options is not None
        rounds = 1 if self.has_every_route else _SHARING_ROUNDS
        self.best, designs = share_costs(standing, rounds, deadline.share(0.8))
        designs = designs[-max(1, FEW_ROUTES // len(standing.design)) :]
        options = options or [list(each) for each in zip(standing.design, *designs, strict=True)]
        super().__init__(standing.network, options, standing.settings.solver)

    def optimize(self, deadline: Deadline) -> bool:
        """Solve and price until no route is of use. False if time ran out."""
        while self.relax(deadline):
            options = self._price_routes(deadline)
            self._standing.raise_bound(self.best.bound)
            assert self.value is not None
            if not any(options) or self.best.bound >= self.value * (1 - _ROUNDING):
                return True
            self.add_routes(options)
        return False

    def _price_routes(self, deadline: Deadline) -> list[list[Route]]:
        """For each commodity, routes that would lower the LP."""
        duals, standing = self.prices(), self._standing
        margin = _ROUNDING * standing.cost / len(self.shares)

        def is_of_use(k: int, route: Route) -> bool:
            cost = self.network.commodities[k].cost_of(route) + duals.of_route(k, route)
            return route not in self.shares[k] and cost < self.worth_of(k) - margin

        options: list[list[Route]] = [[] for _ in self.shares]
        for step in _STEPS[-1:] if self.has_every_route else _STEPS:
            prices = self.best.prices.towards(duals, step)
            trial = LagrangianBound(self.network, standing.corridors, prices, deadline)
            if trial.bound > self.best.bound:
                self.best = trial
            for k, route in enumerate(trial.routes):
                if is_of_use(k, route):
                    options[k].append(route)
        return options


def every_option(standing: IncumbentDesign, most: int) -> list[list[Route]] | None:
    """Each commodity's feasible routes and its outsourcing, unless they are too many in all."""
    options: list[list[Route]] = []
    for corridor in standing.corridors:
        routes = list_routes(corridor, corridor.cost, most)
        if routes is None:
            return None
        most -= len(routes)
        may_outsource = math.isfinite(corridor.commodity.outsource_cost)
        options.append([*routes, OUTSOURCED] if may_outsource else routes)
    return options

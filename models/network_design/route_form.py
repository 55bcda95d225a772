"""The route form: a share f_kp of each commodity k on each of its routes p.

    Σ_p f_kp = 1,    Σ_{p ∋ a} f_kp ≤ y_a

Outsourcing is a route with no arcs. Only y needs to be whole. The model holds the routes that it
has been given, which need not be all.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
import pyomo.core as pyo

from ..arrays import Floats
from ..mip import Deadline
from .cuts import NO_FLOW, Family
from .cuts.coordination import Coordination, Overlaps
from .form import Form, total
from .lagrangian import Multipliers
from .network import Design, Network, Route
from .routes import ArcPair


class RouteForm(Form[Coordination]):
    """The model, which grows by routes and by coordination cuts."""

    def __init__(self, network: Network, options: Sequence[Iterable[Route]], solver: str) -> None:
        """`options` has at least one for each commodity."""
        super().__init__(network, solver)
        self.model.share = pyo.VarList(domain=pyo.NonNegativeReals)
        self.model.choose = pyo.Constraint(pyo.Any)
        self.model.link = pyo.Constraint(pyo.Any)
        self.model.cost = pyo.Objective(expr=0.0)
        self.shares: list[dict[Route, Any]] = [{} for _ in options]
        self._through: list[dict[int, dict[Route, Any]]] = [{} for _ in options]
        self._route_costs: list[tuple[float, Any]] = []
        self.add_routes(options)

    def add_routes(self, options: Sequence[Iterable[Route]]) -> None:
        """Give each commodity further routes. Those that it has are skipped."""
        new = [self._add_routes(k, routes) for k, routes in enumerate(options)]
        for cut, row in self._cuts.items():
            if any(pair.holds(route) for k, pair in cut.terms for route in new[k]):
                row.set_value(self._inequality(cut))
        self.model.cost.set_value(total([*self._fixed_costs(), *self._route_costs]))

    def add_cuts(self, cuts: Iterable[Coordination]) -> None:
        """Add inequalities that it does not have."""
        for cut in cuts:
            if all(arc in self.model.open for arc in cut.arcs):
                self._add_cut(cut, self._inequality(cut))

    def add_violated_cuts(self, families: Collection[Family], deadline: Deadline) -> int:
        """The search is exact, but for a limit on the number of partly open arcs."""
        overlaps = Overlaps(self.opened)
        for k in range(len(self.shares)):
            taken = self._taken(k)
            arcs = np.array(sorted({arc for route in taken for arc in route}), dtype=np.int64)
            uses = np.array([[arc in route for arc in arcs.tolist()] for route in taken], float)
            both = uses.T * list(taken.values()) @ uses
            on_arc = both.diagonal()
            overlaps.note(k, arcs, on_arc + on_arc[:, np.newaxis] - both, both)
        cuts = [cut for cut in overlaps.violated(families) if cut not in self._cuts]
        self.add_cuts(cuts)
        return len(cuts)

    def usage(self) -> Floats:
        """Σ_k x_ka for each arc."""
        usage = np.zeros(len(self.opened))
        for k in range(len(self.shares)):
            for route, share in self._taken(k).items():
                usage[list(route)] += share
        return usage

    def prices(self) -> Multipliers:
        """The last relaxation's dual prices."""
        shares = np.zeros((len(self.shares), len(self.opened)))
        for (k, arc), row in self.model.link.items():
            shares[k, arc] = self._price(row)
        cuts = {cut: self._price(row) for cut, row in self._cuts.items()}
        return Multipliers(shares, {cut: price for cut, price in cuts.items() if price})

    def convexity_dual(self, k: int) -> float:
        """What a commodity pays in the last relaxation, its shares and penalties included."""
        return self._outcome.duals[self.model.choose[k]]

    def solve(self, start: Design, gap: float, deadline: Deadline) -> tuple[Design, float | None]:
        """The best design from these routes, and a bound on such designs."""
        self.add_routes([[route] for route in start])
        self._open_arcs_of(start)
        outcome = self.solver.solve(deadline, gap=gap, warm_start=True)
        if not outcome.has_solution:
            return start, outcome.bound
        commodities = enumerate(self.network.commodities)
        return [min(self._taken(k), key=each.cost_of) for k, each in commodities], outcome.bound

    def _taken(self, k: int) -> dict[Route, float]:
        shares = self.shares[k].items()
        return {route: f.value for route, f in shares if (f.value or 0.0) > 10 * NO_FLOW}

    def _add_routes(self, k: int, routes: Iterable[Route]) -> list[Route]:
        model, shares, through = self.model, self.shares[k], self._through[k]
        new = [route for route in dict.fromkeys(routes) if route not in shares]
        for route in new:
            shares[route] = share = model.share.add()
            self._route_costs.append((self.network.commodities[k].cost_of(route), share))
            for arc in route:
                through.setdefault(arc, {})[route] = share
        for arc in sorted({arc for route in new for arc in route}):
            terms = [(1, share) for share in through[arc].values()]
            model.link[k, arc] = total([*terms, (-1, model.open[arc])]) <= 0
        if new:
            model.choose[k] = total((1, share) for share in shares.values()) == 1
        return new

    def _shares_on(self, k: int, pair: ArcPair) -> Iterable[Any]:
        first, second = (self._through[k].get(arc, {}) for arc in (pair.first, pair.second))
        if pair.both:
            return [share for route, share in first.items() if route in second]
        return (first | second).values()

    def _inequality(self, cut: Coordination) -> Any:
        shares = ((1, share) for term in cut.terms for share in self._shares_on(*term))
        return total([*shares, *((-1, self.model.open[arc]) for arc in cut.arcs)]) <= cut.spare

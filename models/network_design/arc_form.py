"""The arc form: a binary x_ke for each commodity k and each leg e of its subgraph.

    x_k is a flow of 1 - o_k from s to t,    Σ_{e of a} x_ke ≤ y_a,    Σ w x_k ≤ V (1 - o_k)

x must be whole even where y is, or the LP mixes a cheap slow route with a dear fast one.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import Any

import numpy as np
import pyomo.core as pyo

from ..arrays import Floats, Ints
from ..mip import Deadline, OutOfTimeError
from .cuts import COORDINATION, NO_FLOW, Family
from .cuts.coordination import Coordination, Overlaps
from .cuts.flow import Cut, LegFlow
from .cuts.pairs import PairBounds
from .cuts.separation import violated_cuts
from .form import Form, Term, total
from .network import OUTSOURCED, Design, Network, Route
from .routes import cheapest_route
from .subgraph import Subgraph

_MOST_NODES = 600
"""Cuts need the distance between each two nodes of a subgraph."""


class ArcForm(Form[Hashable]):
    """The model on some subgraphs. Building it raises `OutOfTimeError` at the deadline."""

    def __init__(
        self, network: Network, subgraphs: Sequence[Subgraph], solver: str, deadline: Deadline
    ) -> None:
        super().__init__(network, solver)
        self.subgraphs = subgraphs
        model = self.model
        model.travel = pyo.Var(pyo.Any, dense=False, domain=pyo.Binary)
        model.outsource = pyo.Var(range(len(subgraphs)), domain=pyo.Binary)
        for name in "balance", "link", "limit":
            model.add_component(name, pyo.Constraint(pyo.Any))
        model.known = pyo.ConstraintList()
        self._legs: list[list[Any]] = []
        costs: list[Term] = []
        for k, subgraph in enumerate(subgraphs):
            if deadline.passed:
                raise OutOfTimeError
            costs += self._add_commodity(k, subgraph)
        model.cost = pyo.Objective(expr=total([*self._fixed_costs(), *costs]))

    def fix_what_is_forced(self, design: Design) -> None:
        """Fix the legs and nodes that a commodity cannot do without. They are on any design."""
        for k, (subgraph, route) in enumerate(zip(self.subgraphs, design, strict=True)):
            if math.isfinite(subgraph.commodity.outsource_cost):
                continue
            for leg in _legs_of(subgraph, route):
                if subgraph.must_use(np.arange(len(subgraph.arc)) == leg):
                    self._legs[k][leg].setlb(1)
                    self.model.open[int(subgraph.arc[leg])].setlb(1)
                elif subgraph.must_use(outward := subgraph.tail == subgraph.tail[leg]):
                    self.model.known.add(total(self._terms(k, outward.astype(np.int64))) == 1)

    def usage(self) -> Floats:
        """Σ_k x_ka for each arc."""
        usage = np.zeros(len(self.opened))
        for k, subgraph in enumerate(self.subgraphs):
            np.add.at(usage, subgraph.arc, self._shares(k))
        return usage

    def add_violated_cuts(self, families: Collection[Family], deadline: Deadline) -> int:
        """Search each commodity's flow, and then all of them together."""
        before, overlaps, pairs = self._cuts_made, Overlaps(self.opened), {}
        for k, flows in self._split_flows(deadline):
            for flow in flows:
                for cut in violated_cuts(flow, families) if flow.weight.any() else ():
                    self._add_cut(self._cuts_made, self._inequality(k, cut))
            if set(families) & set(COORDINATION):
                pairs[k] = bounds = PairBounds(self.subgraphs[k], flows)
                overlaps.note(k, bounds.arcs, bounds.either(), bounds.both())
        for together in overlaps.violated(families):
            self._add_cut(self._cuts_made, self._coordination(together, pairs))
        return self._cuts_made - before

    def solve(self, start: Design, gap: float, deadline: Deadline) -> tuple[Design, float | None]:
        """The best design within the subgraphs, and a bound on such designs."""
        while True:
            self._start_from(start)
            outcome = self.solver.solve(deadline, gap=gap, warm_start=True)
            if not outcome.has_solution:
                return start, outcome.bound
            routes = [self._route_taken(k, deadline) for k in range(len(start))]
            if None not in routes:
                return [route for route in routes if route is not None], outcome.bound
            # The solver's tolerance on a limit is looser than ours.
            for k in (k for k, route in enumerate(routes) if route is None):
                legs = np.rint(self._shares(k)).astype(np.int64)
                self.model.known.add(self._inequality(k, Cut(legs, int(legs.sum()) - 1)))

    def _add_commodity(self, k: int, subgraph: Subgraph) -> list[Term]:
        """Add a commodity's variables and rows, and return its costs."""
        model, commodity, outsource = self.model, subgraph.commodity, self.model.outsource[k]
        legs = [model.travel[k, leg] for leg in range(len(subgraph.arc))]
        self._legs.append(legs)
        supply = {commodity.origin: 1, commodity.destination: -1}
        balance = defaultdict(list, {node: [(sign, outsource)] for node, sign in supply.items()})
        link = defaultdict(list)
        ends = subgraph.tail.tolist(), subgraph.head.tolist(), subgraph.arc.tolist()
        for x, tail, head, arc in zip(legs, *ends, strict=True):
            balance[tail].append((1, x))
            balance[head].append((-1, x))
            link[arc].append((1, x))
        for node, terms in balance.items():
            model.balance[k, node] = total(terms) == supply.get(node, 0)
        for arc, terms in link.items():
            model.link[k, arc] = total([*terms, (-1, model.open[arc])]) <= 0
        for limit, (weights, cap) in enumerate(zip(subgraph.weights, subgraph.caps, strict=True)):
            if weights.sum() > cap:
                # In units of V, which suits a solver's absolute tolerance.
                loads = self._terms(k, np.minimum(weights / cap, 1 / NO_FLOW))
                model.limit[k, limit] = total([*loads, (1, outsource)]) <= 1
        if math.isinf(commodity.outsource_cost):
            outsource.setub(0)
            return self._terms(k, subgraph.cost)
        return [*self._terms(k, subgraph.cost), (commodity.outsource_cost, outsource)]

    def _terms(self, k: int, coefficients: Floats | Ints) -> list[Term]:
        return [(float(coefficients[e]), self._legs[k][e]) for e in np.flatnonzero(coefficients)]

    def _inequality(self, k: int, cut: Cut) -> Any:
        terms = self._terms(k, cut.coefficients)
        return total([*terms, (cut.most, self.model.outsource[k])]) <= cut.most

    def _coordination(self, cut: Coordination, pairs: dict[int, PairBounds]) -> Any:
        terms: list[Term] = [(-1, self.model.open[arc]) for arc in cut.arcs]
        for k, pair in cut.terms:
            terms += self._terms(k, pairs[k].coefficients(pair)) if k in pairs else []
        return total(terms) <= cut.spare

    def _shares(self, k: int) -> Floats:
        return np.array([x.value or 0.0 for x in self._legs[k]])

    def _split_flows(self, deadline: Deadline) -> Iterator[tuple[int, list[LegFlow]]]:
        """The flows that are not whole, as only they can break a cut."""
        for k, subgraph in enumerate(self.subgraphs):
            shares = self._shares(k)
            is_split = (np.minimum(shares, 1 - shares) > NO_FLOW).any()
            if is_split and len(np.unique(subgraph.tail)) <= _MOST_NODES and not deadline.passed:
                yield k, LegFlow.each_of(subgraph, shares)

    def _start_from(self, design: Design) -> None:
        self._open_arcs_of(design)
        for k, (subgraph, route) in enumerate(zip(self.subgraphs, design, strict=True)):
            self.model.outsource[k].set_value(int(not route))
            taken = set(_legs_of(subgraph, route))
            for leg, x in enumerate(self._legs[k]):
                x.set_value(int(leg in taken), skip_validation=True)

    def _route_taken(self, k: int, deadline: Deadline) -> Route | None:
        """The solution's route without its cycles, or None if it breaks a limit."""
        if self.model.outsource[k].value:
            return OUTSOURCED
        subgraph = self.subgraphs[k]
        cost = np.where(self._shares(k) > 0.5, subgraph.cost, np.inf)
        return cheapest_route(subgraph, cost, deadline).route or None


def _legs_of(subgraph: Subgraph, route: Route) -> Iterator[int]:
    """The legs of a route that lies within the subgraph."""
    node = subgraph.commodity.origin
    for arc in route:
        (leg,) = np.flatnonzero((subgraph.arc == arc) & (subgraph.tail == node))
        node = subgraph.head[leg]
        yield int(leg)

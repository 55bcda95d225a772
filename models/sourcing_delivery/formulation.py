"""The mixed-integer model: whole flows of vehicles through the network.

minimise  Σ cost · flow + Σ shortage_cost · undelivered
  balance:  flow in = flow out, at every node
  fleet:    Σ entries of a pool ≤ its count
  demand:   Σ trips to a site + undelivered = its loads
  supply:   taken(t) = taken(t - 1) + Σ load_size · trips in t ≤ supply(t)
  with the limits per period, one type for each group, and one first period for each span.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from ..arrays import Floats, Ints
from ..mip import Deadline, OutOfTimeError
from .network import OUTSIDE, TimeSpaceNetwork, positions
from .problem import SUPPLY_ROUNDING, Schedule


class FlowMip:
    """A Pyomo model of a network. Without `vehicles` it has only the trips."""

    def __init__(
        self, network: TimeSpaceNetwork, deadline: Deadline, *, vehicles: bool = True
    ) -> None:
        self.network = network
        self._problem = network.problem
        self._trips_to = positions(network.site)
        self._choices: list[list[tuple[Any, set[int]]]] = []
        model = self.model = pyo.ConcreteModel(name="sourcing_delivery")
        arcs = len(network) if vehicles else network.trips
        model.flow = pyo.Var(range(arcs), domain=pyo.NonNegativeIntegers)
        model.undelivered = pyo.VarList(domain=pyo.NonNegativeReals)
        model.taken = pyo.VarList(domain=pyo.NonNegativeReals)
        model.chosen = pyo.VarList(domain=pyo.Binary)
        model.added = pyo.ConstraintList()
        self._flow = list(model.flow.values())
        self._shortages: list[Any] = []
        families = {
            "demand": self._demand(),
            "supply": self._supply(),
            "per_period": self._per_period(),
            "group": self._groups(),
            "span": self._spans(),
            **({"balance": self._balance(), "fleet": self._fleet()} if vehicles else {}),
        }
        for name, rows in families.items():
            model.add_component(name, constraints := pyo.ConstraintList())
            for row in rows:
                if deadline.passed:
                    raise OutOfTimeError
                constraints.add(row)
        costs = self.total(range(arcs), network.cost[:arcs].tolist())
        model.cost = pyo.Objective(expr=costs + sum(self._shortages))

    def total(self, arcs: Iterable[int], weights: Iterable[float] | None = None) -> Any:
        """The sum of the flows on some arcs, perhaps weighted."""
        flows = [self._flow[arc] for arc in arcs]
        if weights is not None:
            flows = [MonomialTermExpression(term) for term in zip(weights, flows, strict=True)]
        return LinearExpression(flows)

    def flow(self) -> Floats:
        """The flow on each arc in the last solution."""
        return np.array([variable.value or 0.0 for variable in self._flow])

    def start_from(self, schedule: Schedule) -> None:
        """Set the whole variables to a feasible schedule, for a warm start."""
        flow = self.network.flow_of(schedule)
        for variable, value in zip(self._flow, flow.tolist(), strict=True):
            variable.set_value(value, skip_validation=True)
        used = set(np.flatnonzero(flow).tolist())
        for options in self._choices:
            best = max(options, key=lambda option: len(option[1] & used))
            for option in options:
                option[0].value = int(option is best)

    def _demand(self) -> Iterator[Any]:
        sites = self._problem.sites
        for site in np.flatnonzero(sites.loads).tolist():
            undelivered = self.model.undelivered.add()
            if sites.compulsory[site]:
                undelivered.setub(0)
            else:
                self._shortages.append(float(sites.shortage_cost[site]) * undelivered)
            yield self.total(self._trips_to[site]) + undelivered == int(sites.loads[site])

    def _supply(self) -> Iterator[Any]:
        """Counted in largest loads, so that the solver's tolerances suit any unit."""
        network, problem = self.network, self._problem
        size = problem.sites.load_size[network.site]
        for supplier, arcs in positions(network.supplier).items():
            unit, before = size[arcs].max(), 0
            for period, trips in sorted(_split(arcs, network.start).items()):
                if (supply := problem.suppliers.supply[supplier, period]) < np.inf:
                    taken = self.model.taken.add()
                    taken.setub(float(supply * SUPPLY_ROUNDING / unit))
                    yield self.total(trips, (size[trips] / unit).tolist()) + before == taken
                    before = taken

    def _per_period(self) -> Iterator[Any]:
        network, problem = self.network, self._problem
        loads = problem.sites.loads.sum()
        for places, periods, limits in (
            (network.supplier, network.start, problem.suppliers.loads_per_period),
            (network.site, network.delivery, problem.sites.loads_per_period),
        ):
            for place, arcs in positions(places).items():
                if (limit := int(limits[place])) < loads:
                    yield from (
                        self.total(each) <= limit for each in _split(arcs, periods).values()
                    )

    def _groups(self) -> Iterator[Any]:
        network, sites = self.network, self._problem.sites
        for group, arcs in positions(sites.group[network.site]).items():
            if group >= 0:
                by_type = list(_split(arcs, network.type).values())
                chosen = self._choose_one(by_type)
                yield sum(chosen) == 1
                for is_chosen, trips in zip(chosen, by_type, strict=True):
                    for site, each in _split(trips, network.site).items():
                        yield self.total(each) <= int(sites.loads[site]) * is_chosen

    def _spans(self) -> Iterator[Any]:
        sites = self._problem.sites
        limited = (sites.max_span < self._problem.periods) & (sites.loads > 1)
        for site in np.flatnonzero(limited).tolist():
            by_period = _split(self._trips_to[site], self.network.delivery)
            span, firsts = sites.max_span[site], sorted(by_period)
            covered = [[d for d in firsts if first <= d < first + span] for first in firsts]
            chosen = self._choose_one([[a for d in each for a in by_period[d]] for each in covered])
            if chosen:
                yield sum(chosen) == 1
            for period, trips in by_period.items():
                covering = (c for c, each in zip(chosen, covered, strict=True) if period in each)
                yield self.total(trips) <= int(sites.loads[site]) * sum(covering)

    def _choose_one(self, options: Sequence[list[int]]) -> list[Any]:
        """A binary for each option, which is given as the trips that it allows."""
        chosen = [self.model.chosen.add() for _ in options]
        if chosen:
            self._choices.append(list(zip(chosen, map(set, options), strict=True)))
        return chosen

    def _balance(self) -> Iterator[Any]:
        entering, leaving = self.network.entering, self.network.leaving
        for node in sorted((entering.keys() | leaving.keys()) - {OUTSIDE}):
            signs = [1] * len(entering[node]) + [-1] * len(leaving[node])
            yield self.total(entering[node] + leaving[node], signs) == 0

    def _fleet(self) -> Iterator[Any]:
        counts = self._problem.useful_counts()
        for pool, arcs in _split(self.network.leaving[OUTSIDE], self.network.pool).items():
            yield self.total(arcs) <= int(counts[pool])


def _split(arcs: list[int], keys: Ints) -> dict[int, list[int]]:
    """Some arcs, sorted out by a key that every arc has."""
    return {key: [arcs[at] for at in found] for key, found in positions(keys[arcs]).items()}

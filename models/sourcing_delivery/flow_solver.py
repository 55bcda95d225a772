"""Solving the model of a network: its relaxation, with cuts, and in whole numbers."""

import logging
from collections.abc import Callable

import numpy as np

from ..arrays import Bools
from ..errors import TooLargeError
from ..mip import Deadline, Method, Outcome, Solver, SolverError
from .checker import first_fault
from .cuts import SEPARATORS
from .formulation import FlowMip
from .network import TimeSpaceNetwork, most_arcs
from .preprocessing import Slack
from .problem import SUPPLY_ROUNDING, Answer, DeliverySettings, Problem, Schedule

MOST_ARCS = 500_000
"""A larger model would need gigabytes, and could not be solved in useful time."""

_LOG = logging.getLogger(__name__)
_ARCS_FOR_INTERIOR_POINT = 10_000
_CLEAR_MARGIN = 1e-4


class FlowSolver:
    """A model and its solver.

    It has the `permitted` trips, less those for which the fleet has no time if `slack_rule` is set.
    Without `vehicles` it has only the trips. Building it raises `OutOfTimeError` at the deadline.
    """

    def __init__(
        self,
        problem: Problem,
        permitted: Bools,
        settings: DeliverySettings,
        deadline: Deadline,
        *,
        slack_rule: bool = True,
        vehicles: bool = True,
    ) -> None:
        if (arcs := most_arcs(problem, permitted)) > MOST_ARCS:
            raise TooLargeError(f"the model would have about {arcs:,} variables")
        exits = None
        if slack_rule and vehicles:
            slack = Slack(problem, permitted)
            permitted, exits = slack.tighten(permitted), slack.exits()
        self.network = TimeSpaceNetwork(problem, permitted, exits)
        self.formulation = FlowMip(self.network, deadline, vehicles=vehicles)
        self.solver = Solver(self.formulation.model, settings.solver)
        self._settings = settings
        large = len(self.network) > _ARCS_FOR_INTERIOR_POINT
        self._method: Method = "interior-point" if large else "simplex"

    def relax(self, deadline: Deadline) -> Outcome:
        """Solve the relaxation from scratch."""
        _LOG.info("bounding the cost, with %s variables", f"{len(self.network):,}")
        return self.solver.relax(deadline, method=self._method)

    def strengthen(
        self, relaxed: Outcome, deadline: Deadline, enough: Callable[[float], bool] | None = None
    ) -> Outcome:
        """Add cuts to a solved relaxation until none is violated. Return the last one solved."""
        while relaxed.bound is not None and not (enough and enough(relaxed.bound)):
            _LOG.info("adding cuts: bound %s", f"{relaxed.bound:,.8g}")
            if not self._add_cuts(deadline):
                break
            tighter = self.solver.relax(deadline)
            if tighter.status == "timeout":
                break
            relaxed = tighter
        return relaxed

    def solve(
        self,
        deadline: Deadline,
        start: Schedule | None = None,
        enough: Callable[[float], bool] | None = None,
    ) -> Answer:
        """Solve in whole numbers, perhaps from a feasible schedule, and check the result."""
        while True:
            if start is not None:
                self.formulation.start_from(start)
            outcome = self.solver.solve(
                deadline,
                gap=self._settings.gap,
                warm_start=start is not None,
                method=self._method,
                enough=enough,
            )
            if not outcome.has_solution:
                return Answer(outcome.status, None, outcome.bound)
            schedule = self.network.schedule_of(self.formulation.flow())
            if not (fault := first_fault(self.network.problem, schedule)):
                return Answer(outcome.status, schedule, outcome.bound)
            if not self._forbid_shortfall():
                raise SolverError(f"The solver's plan breaks a rule. {fault}")

    def _add_cuts(self, deadline: Deadline) -> int:
        flow, rows = self.formulation.flow(), self.formulation.model.added
        before = len(rows)
        for family in self._settings.cuts:
            for cut in SEPARATORS[family](self.network, flow):
                if deadline.passed:
                    return 0
                rows.add(self.formulation.total(cut.weights, cut.weights.values()) <= cut.limit)
        return len(rows) - before

    def _forbid_shortfall(self) -> bool:
        """Where the solver's tolerance let a plan take slightly too much, allow clearly less."""
        network, problem = self.network, self.network.problem
        size = problem.sites.load_size[network.site]
        taken = np.zeros_like(problem.suppliers.supply)
        units = size * self.formulation.flow()[: network.trips]
        np.add.at(taken, (network.supplier, network.start), units)
        taken = taken.cumsum(axis=1)
        short = np.argwhere(taken > problem.suppliers.supply * SUPPLY_ROUNDING)
        for supplier, period in short[:1]:
            trips = np.flatnonzero((network.supplier == supplier) & (network.start <= period))
            shares = (size[trips] / taken[supplier, period]).tolist()
            row = self.formulation.total(trips.tolist(), shares) <= 1 - _CLEAR_MARGIN
            self.formulation.model.added.add(row)
        return len(short) > 0

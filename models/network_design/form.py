"""What the arc form and the route form share: the arcs' variables, and a pool of cuts."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterable
from typing import Any, Generic, TypeVar

import numpy as np
import pyomo.core as pyo
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from ..arrays import Floats
from ..mip import Deadline, Outcome, Solver
from .cuts import Family
from .network import Design, Network

Term = tuple[float, Any]
"""A coefficient and a Pyomo variable."""
CutKey = TypeVar("CutKey", bound=Hashable)

_MOST_ROUNDS = 60
_STALLED_ROUNDS = 3
_IDLE_SOLVES = 2


def total(terms: Iterable[Term]) -> Any:
    """The sum of some terms, built without Pyomo's slow operators."""
    return LinearExpression([t[1] if t[0] == 1 else MonomialTermExpression(t) for t in terms])


class Form(ABC, Generic[CutKey]):
    """A Pyomo model in which `open[a]` is y_a.

    Attributes:
        value: That of the last relaxation that was solved, or None if there is none.
        opened: Its y.
    """

    def __init__(self, network: Network, solver: str) -> None:
        self.network = network
        self.model = pyo.ConcreteModel("network-design")
        self.model.open = pyo.Var(pyo.Any, dense=False, domain=pyo.Binary)
        self.model.cut = pyo.Constraint(pyo.Any)
        self.solver = Solver(self.model, solver)
        self.value: float | None = None
        self.opened = np.zeros(len(network.fixed_cost))
        self._cuts: dict[CutKey, Any] = {}
        self._idle: dict[CutKey, int] = {}
        self._cuts_made = 0
        self._outcome = Outcome("timeout")

    @abstractmethod
    def usage(self) -> Floats:
        """Σ_k x_ka for each arc, in the solution that the model holds."""

    @abstractmethod
    def add_violated_cuts(self, families: Collection[Family], deadline: Deadline) -> int:
        """Add cuts that the last relaxation breaks, and return their number."""

    def relax(self, deadline: Deadline) -> bool:
        """Solve the LP as it stands. False if time ran out."""
        outcome = self.solver.relax(deadline)
        if outcome.has_solution:
            self._outcome, self.value, self.opened = outcome, outcome.objective, self._read_opened()
        return outcome.has_solution

    def optimize(self, deadline: Deadline) -> bool:
        """Solve the LP, with any columns that it lacks."""
        return self.relax(deadline)

    def strengthen(
        self, families: Collection[Family], deadline: Deadline, *, target: float, stall: float
    ) -> None:
        """Cut the solved LP in rounds.

        Args:
            families: Which cuts to look for.
            deadline: When to stop.
            target: A value that is high enough.
            stall: Stop when a few rounds close less than this share of the way to the target.
        """
        values: list[float] = []
        while self.value is not None and self.value < target and len(values) < _MOST_ROUNDS:
            values.append(self.value)
            earlier = values[-1 - _STALLED_ROUNDS] if len(values) > _STALLED_ROUNDS else -np.inf
            if self.value - earlier < stall * (target - self.value):
                return
            self.drop_idle_cuts(_IDLE_SOLVES)
            if not (self.add_violated_cuts(families, deadline) and self.optimize(deadline)):
                return

    def drop_idle_cuts(self, solves: int = 1) -> None:
        """Remove the cuts that have had no price on this many occasions in a row."""
        for key, row in list(self._cuts.items()):
            self._idle[key] = 0 if self._price(row) else self._idle[key] + 1
            if self._idle[key] >= solves:
                del self.model.cut[row.index()], self._cuts[key], self._idle[key]

    def _open_arcs_of(self, design: Design) -> None:
        is_open = self.network.used_by(design)
        for arc, variable in self.model.open.items():
            variable.set_value(int(is_open[arc]), skip_validation=True)

    def _add_cut(self, key: CutKey, inequality: Any) -> None:
        self._cuts_made += 1
        self.model.cut[self._cuts_made] = inequality
        self._cuts[key], self._idle[key] = self.model.cut[self._cuts_made], 0

    def _price(self, row: Any) -> float:
        """By how much the last relaxation would fall if a ≤ row had one unit more."""
        return max(0.0, -self._outcome.duals.get(row, 0.0))

    def _fixed_costs(self) -> list[Term]:
        fixed_cost = self.network.fixed_cost.tolist()
        return [(fixed_cost[arc], variable) for arc, variable in self.model.open.items()]

    def _read_opened(self) -> Floats:
        opened = np.zeros(len(self.network.fixed_cost))
        for arc, variable in self.model.open.items():
            opened[arc] = variable.value or 0.0
        return opened

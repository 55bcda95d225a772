"""The cheapest schedule, with a proof or a bound.

Branch and bound settles a small problem at once. On a large one it finds no plan in hours, so
annealing runs beside it on a second thread, and the two stop when plan and bound meet.
"""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ..arrays import Bools
from ..errors import TooLargeError
from ..mip import Deadline, OutOfTimeError, relative_gap
from .annealing.search import Annealer
from .dispatching import round_length
from .flow_solver import FlowSolver
from .myopic import myopic
from .network import most_arcs
from .preprocessing import Slack, permitted_trips, simple_bound
from .problem import Answer, DeliverySettings, Problem

_SMALL_ARCS = 5_000
_SECONDS_FOR_SMALL = 5.0
_GROWTH = 1.4
"""Of each round over the last. Restarts escape more local optima than one long round."""


def optimal(problem: Problem, settings: DeliverySettings, deadline: Deadline) -> Answer:
    """The best schedule that can be found in time, and a bound on what any schedule costs."""
    permitted = permitted_trips(problem)
    slack, bound = Slack(problem, permitted), simple_bound(problem, permitted)
    if math.isinf(bound) or (slack.possible < slack.needed).any():
        return Answer("infeasible")
    search = Annealer(problem, permitted, myopic(problem, deadline, settings.urgency).schedule)
    portfolio = _Portfolio(problem, permitted, settings, search, bound)
    if most_arcs(problem, permitted) <= _SMALL_ARCS:
        with suppress(OutOfTimeError, TooLargeError):
            portfolio.branch(Deadline(min(_SECONDS_FOR_SMALL, deadline.remaining / 2)))
    if not portfolio.is_over():
        finish = Deadline(deadline.remaining, or_when=portfolio.is_over)
        with portfolio.searching(finish), suppress(OutOfTimeError, TooLargeError):
            portfolio.cut_and_branch(finish)
    return portfolio.answer()


@dataclass
class _Portfolio:
    """The search lowers the cost, and the solver raises the bound."""

    _problem: Problem
    _permitted: Bools
    _settings: DeliverySettings
    _search: Annealer
    _bound: float
    _proved: bool = False
    _abandoned: bool = False

    def is_over(self) -> bool:
        """Whether the best plan is close enough to the bound, or there can be none."""
        best = self._search.best
        close = best is not None and relative_gap(best[0], self._bound) <= self._settings.gap
        return close or self._proved or self._abandoned

    def answer(self) -> Answer:
        """What is known now."""
        if (best := self._search.best) is None:
            return Answer("infeasible") if self._proved else Answer("timeout", None, self._bound)
        cost, schedule = best
        return Answer("optimal" if self.is_over() else "feasible", schedule, min(self._bound, cost))

    def branch(self, deadline: Deadline, flows: FlowSolver | None = None) -> None:
        """Branch and bound, from the best plan so far."""
        flows = flows or FlowSolver(self._problem, self._permitted, self._settings, deadline)
        best = self._search.best
        answer = flows.solve(deadline, best[1] if best else None, self._raise_bound)
        if answer.schedule is not None:
            self._search.offer(answer.schedule)
        if answer.bound is not None:
            self._raise_bound(answer.bound)
        self._proved = answer.status == "optimal" or (answer.status == "infeasible" and not best)

    def cut_and_branch(self, deadline: Deadline) -> None:
        """Bound the cost by the relaxation and its cuts, then branch."""
        flows = FlowSolver(self._problem, self._permitted, self._settings, deadline)
        relaxed = flows.strengthen(flows.relax(deadline), deadline.share(0.5), self._raise_bound)
        self._proved = relaxed.status == "infeasible" and self._search.best is None
        if relaxed.bound is not None and not self._raise_bound(relaxed.bound):
            self.branch(deadline, flows)

    @contextmanager
    def searching(self, deadline: Deadline) -> Iterator[None]:
        """Search on another thread until the deadline."""
        thread = threading.Thread(target=self._keep_searching, args=(deadline,))
        thread.start()
        try:
            yield
            while thread.is_alive() and not deadline.passed:
                thread.join(0.05)
        except BaseException:
            self._abandoned = True
            raise
        finally:
            thread.join(0.2)  # it takes longer only while being compiled, which need not be awaited

    def _keep_searching(self, deadline: Deadline) -> None:
        moves = round_length(self._problem)
        while not deadline.passed:
            self._search.run(moves, deadline)
            moves = round(moves * _GROWTH)

    def _raise_bound(self, bound: float) -> bool:
        self._bound = max(self._bound, bound)
        return self.is_over()

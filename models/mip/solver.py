"""The one way in which planners call a solver."""

from collections.abc import Callable
from typing import Protocol

from .deadline import Deadline
from .outcome import Method, Model, Outcome, Request


class _Backend(Protocol):
    def run(self, request: Request) -> Outcome: ...


class Solver:
    """Solves one model, again and again if need be. Ctrl-C raises `KeyboardInterrupt`.

    Between solves the model may change in any way: rows and columns added, rows replaced or
    deactivated, variables bounded or fixed. HiGHS rereads only the rows that are new or replaced
    (so do not edit a named `Expression` in place), and its simplex resumes from the last basis.

    Args:
        model: A Pyomo model, which must not be unbounded.
        name: `highs`, or any solver that Pyomo knows and finds installed.
        threads: How many HiGHS may use.
    """

    def __init__(self, model: Model, name: str = "highs", *, threads: int = 1) -> None:
        self._backend: _Backend
        if name == "highs":
            from .highs import Highs

            self._backend = Highs(model, threads)
        else:
            from .other import OtherSolver

            self._backend = OtherSolver(model, name)

    def solve(
        self,
        deadline: Deadline,
        *,
        gap: float = 1e-6,
        warm_start: bool = False,
        method: Method = "simplex",
        enough: Callable[[float], bool] | None = None,
    ) -> Outcome:
        """Solve the mixed-integer program. Integer variables are loaded rounded.

        Args:
            deadline: When to return with the best solution so far.
            gap: The relative gap at which a solution counts as optimal.
            warm_start: Start from the values that the integer variables have now (unset is 0).
            method: For the relaxation at the root.
            enough: HiGHS asks this often, from its own thread, with its bound; true stops it.
        """
        return self._run(Request(deadline, method, gap=gap, warm_start=warm_start, enough=enough))

    def relax(self, deadline: Deadline, *, method: Method = "simplex") -> Outcome:
        """Solve the linear relaxation, with duals. Unless it is optimal, it has no solution."""
        return self._run(Request(deadline, method, relaxed=True))

    def _run(self, request: Request) -> Outcome:
        return Outcome("timeout") if request.deadline.passed else self._backend.run(request)


def require_solver(name: str) -> None:
    """Raise `SolverError`, with the remedy, unless a solver of this name can be used."""
    if name != "highs":
        from .other import find_solver

        find_solver(name)

"""The planners by name. Each is imported when it is used, as Pyomo and Numba are slow to load."""

from collections.abc import Callable
from typing import Literal

from ..mip import Deadline, OutOfTimeError
from .checker import first_fault
from .left_shift import left_shift
from .preprocessing import permitted_trips
from .problem import Answer, DeliverySettings, Problem

Planner = Literal["optimal", "lp-heuristic", "sequential", "myopic", "local-search"]


def plan(
    planner: Planner, problem: Problem, settings: DeliverySettings, deadline: Deadline
) -> Answer:
    """Ask a planner for a schedule. Any that it returns has passed the checker."""
    try:
        answer = _find(planner)(problem, settings, deadline)
    except OutOfTimeError:
        return Answer("timeout")
    if answer.schedule is None or planner == "myopic":
        return answer
    early = left_shift(problem, answer.schedule)
    return answer if first_fault(problem, early) else answer._replace(schedule=early)


def _find(planner: Planner) -> Callable[[Problem, DeliverySettings, Deadline], Answer]:
    if planner in ("myopic", "local-search"):
        from .dispatching import follow_rule, local_search

        return follow_rule if planner == "myopic" else local_search
    from .heuristics import lp_heuristic, sequential
    from .optimal import optimal

    return {"optimal": optimal, "lp-heuristic": lp_heuristic, "sequential": sequential}[planner]


def relaxation_bounds(
    problem: Problem, settings: DeliverySettings, deadline: Deadline
) -> dict[str, float]:
    """The `plain` relaxation's cost and the `strong` one's, of those that are solved in time."""
    from .flow_solver import FlowSolver

    permitted, bounds = permitted_trips(problem), {}
    try:
        plain = FlowSolver(problem, permitted, settings, deadline, slack_rule=False)
        bounds["plain"] = plain.relax(deadline).bound
        strong = FlowSolver(problem, permitted, settings, deadline)
        bounds["strong"] = strong.strengthen(strong.relax(deadline), deadline).bound
    except OutOfTimeError:
        pass
    return {name: bound for name, bound in bounds.items() if bound is not None}

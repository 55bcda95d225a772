"""The policies of `sourcing-delivery`."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import get_args

import numpy as np

from ....models.errors import TooLargeError
from ....models.mip import Deadline, SolverError, relative_gap
from ....models.sourcing_delivery.checker import first_fault
from ....models.sourcing_delivery.planners import Planner, plan, relaxation_bounds
from ....models.sourcing_delivery.problem import Problem, Schedule, costs_of
from ...common.columns import column
from ...errors import ScenarioError
from ...scenario import Provenance
from ...solution import Solution
from .arrays import (
    believed_problem,
    names_of,
    output_of,
    plan_of,
    problem_of,
    schedule_of,
    settings_of,
)
from .diagnosis import evident_obstacle, find_obstacle, why_a_heuristic_failed
from .keys import SourcingDelivery


def solve(planner: Planner, scenario: SourcingDelivery) -> Solution:
    """Plan within the time limit, or say why there is no plan."""
    deadline = Deadline(scenario.planning.time_limit)
    problem, settings, names = problem_of(scenario), settings_of(scenario), names_of(scenario)
    if obstacle := evident_obstacle(problem, names):
        return Solution("infeasible", notes=(obstacle,))
    with blaming_the_model(scenario):
        details = _bounds(scenario, problem, deadline.share(0.5))
        status, schedule, bound = plan(planner, problem, settings, deadline)
        if schedule is None:
            if planner in ("myopic", "sequential", "local-search"):
                notes = why_a_heuristic_failed(planner, status, problem, settings, names)
            else:
                proved = status == "infeasible"
                notes = find_obstacle(problem, settings, names, deadline) if proved else ()
            return Solution(status, details=details, notes=notes)
    predicted = predict(scenario, problem, schedule)
    gap = None if bound is None else relative_gap(predicted["cost"], min(bound, predicted["cost"]))
    return Solution(status, plan_of(scenario, schedule), predicted, gap, details)


def replan(scenario: SourcingDelivery) -> Solution:
    """The opening plan. The simulation plans again as vehicles fall behind."""
    solution = solve(scenario.planning.replan_with, scenario)
    if not scenario.world.late_cost:
        note = "Lateness is free, so `replan` will not avoid it. Set world.late_cost."
        return replace(solution, notes=(*solution.notes, note))
    return solution


def given(scenario: SourcingDelivery) -> Solution:
    """The trips of `[plan]`, if they break no rule."""
    assert scenario.plan is not None
    problem, schedule = problem_of(scenario), schedule_of(scenario, scenario.plan.model_dump())
    if fault := first_fault(problem, schedule, names_of(scenario)):
        return Solution("infeasible", notes=(fault,))
    with blaming_the_model(scenario):
        details = _bounds(scenario, problem, Deadline(scenario.planning.time_limit))
    predicted = predict(scenario, problem, schedule)
    return Solution("evaluated", plan_of(scenario, schedule), predicted, details=details)


def is_only_late(scenario: SourcingDelivery, belief: SourcingDelivery) -> bool:
    """Whether `[plan]` would hold but for travel times, due dates and the pace of production.

    Vehicles then run late or wait for material, as under the frictions of `[world]`.
    """
    assert scenario.plan is not None
    (problem, planned_output), (stock, output) = (
        believed_problem(scenario, belief),
        output_of(scenario),
    )
    in_all = stock + np.maximum(planned_output.sum(axis=1), output.sum(axis=1))
    supply = np.minimum(in_all, column(scenario.suppliers, "capacity", np.inf))
    patient = problem._replace(
        suppliers=problem.suppliers._replace(supply=np.tile(supply[:, None], problem.periods + 1)),
        sites=problem.sites._replace(latest=np.full_like(problem.sites.latest, problem.periods)),
        waiting=scenario.planning.waiting,
    )
    return first_fault(patient, schedule_of(scenario, scenario.plan.model_dump())) is None


def predict(scenario: SourcingDelivery, problem: Problem, schedule: Schedule) -> dict[str, float]:
    """Each metric, if all goes to plan."""
    costs, wanted = costs_of(problem, schedule), int(problem.sites.loads.sum())
    loads = Counter(trip.supplier for trip in schedule)
    return {
        "cost": costs.total,
        **{part: cost for part, cost in costs._asdict().items() if part != "late_cost"},
        "undelivered": wanted - len(schedule),
        **{f"loads.{supplier.name}": loads[q] for q, supplier in enumerate(scenario.suppliers)},
        "vehicles_used": len({trip[:2] for trip in schedule}),
        "late_loads": 0,
        "lateness": 0.0,
        "on_time_share": len(schedule) / wanted if wanted else 1.0,
    }


@contextmanager
def blaming_the_model(scenario: SourcingDelivery) -> Iterator[None]:
    """Report a model that the solver cannot take as bad input."""
    source = Provenance.of(scenario).source
    try:
        yield
    except TooLargeError as error:
        remedy = "Drop long lanes, use longer periods, or ask only for the policy 'optimal'."
        raise ScenarioError(f"{source}: {error}, which is too many. {remedy}") from None
    except SolverError as error:
        remedy = "Look for costs or quantities of wildly different sizes, or try 'local-search'."
        raise ScenarioError(f"{source}: {error} {remedy}") from None


def _bounds(
    scenario: SourcingDelivery, problem: Problem, deadline: Deadline
) -> dict[str, dict[str, float]]:
    if not scenario.planning.bounds:
        return {}
    return {"bounds": relaxation_bounds(problem, settings_of(scenario), deadline)}


POLICIES: dict[str, Callable[[SourcingDelivery], Solution]] = {
    **{planner: partial(solve, planner) for planner in get_args(Planner)},
    "replan": replan,
    "given": given,
}

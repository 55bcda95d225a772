"""Carrying a plan over to another scenario, and what stands in the way of a plan."""

from dataclasses import replace
from typing import Literal, NamedTuple

from ..scenarios.errors import ScenarioError
from ..scenarios.scenario import Scenario
from ..scenarios.solution import Plan, Solution
from .planning import Planned, make_plan


class Setback(NamedTuple):
    """Why there is nothing to simulate."""

    status: Literal["infeasible", "timeout", "unfit", "invalid"]
    """`unfit` if the scenario does not accept the plan; `invalid` if it is itself refused."""
    reason: str


def setback_of(solution: Solution) -> Setback:
    """The setback of a solution that has no plan."""
    if solution.status == "timeout":
        return Setback("timeout", "Time ran out before a plan was found.")
    return Setback("infeasible", " ".join(solution.notes) or "There is no feasible plan.")


def hold(planned: Planned, scenario: Scenario, plan: Plan | None = None) -> Planned | Setback:
    """The same policy in another scenario, starting from its old plan or from `plan`.

    The kind checks the plan as it would a given one. The policy keeps its name and any user's code,
    so one that decides as the market runs goes on doing so.
    """
    try:
        checked = make_plan(scenario, planned.solution.plan if plan is None else plan)
    except ScenarioError as error:
        return Setback("unfit", str(error))
    if not checked.solution.has_plan:
        return setback_of(checked.solution)
    job = replace(planned.job, scenario=checked.job.scenario, plan=checked.job.plan)
    return replace(planned, solution=checked.solution, job=job)

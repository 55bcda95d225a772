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


def hold(planned: Planned, world: Scenario) -> Planned | Setback:
    """The same policy, plan and belief in another world, if the plan can be carried out there.

    The kind checks the plan as it would a given one, but whatever it fills in or corrects is
    dropped, since that would rest on knowledge of the world.
    """
    checked = _evaluated(world, planned.job.plan)
    if isinstance(checked, Setback):
        return checked
    solution = replace(checked.solution, plan=planned.job.plan)
    job = replace(planned.job, scenario=checked.job.scenario)
    return replace(planned, solution=solution, job=job)


def revise(planned: Planned, plan: Plan) -> Planned | Setback:
    """The same policy in the same scenario, starting from another plan.

    The policy keeps its name and any user's code, so one that decides as the market runs goes on
    doing so.
    """
    checked = _evaluated(planned.job.scenario, plan)
    if isinstance(checked, Setback):
        return checked
    new = checked.job
    job = replace(planned.job, scenario=new.scenario, belief=new.belief, plan=new.plan)
    return replace(planned, solution=checked.solution, job=job)


def _evaluated(scenario: Scenario, plan: Plan) -> Planned | Setback:
    try:
        checked = make_plan(scenario, plan)
    except ScenarioError as error:
        return Setback("unfit", str(error))
    return checked if checked.solution.has_plan else setback_of(checked.solution)

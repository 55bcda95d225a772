"""Keeping a plan in another world, revising it or planning anew, any of which may fail."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

from ..scenarios.errors import ScenarioError
from ..scenarios.scenario import Scenario
from ..scenarios.solution import Plan
from .planning import Planned, Policy, make_plan, shown_to
from .running.job import Job
from .running.settings import Settings

Failure = Literal["infeasible", "timeout", "unfit", "invalid"]


class NoPlan(NamedTuple):
    """Why there is nothing to simulate."""

    status: Failure
    """`unfit` if the scenario does not accept the plan; `invalid` if it is itself refused."""
    reason: str


def attempt(plan: Callable[[], Planned | NoPlan], refused: Failure = "invalid") -> Planned | NoPlan:
    """The plan that a function makes, or why there is none. Bad input gets the status `refused`."""
    try:
        return feasible(plan())
    except ScenarioError as error:
        return NoPlan(refused, str(error))


def feasible(planned: Planned | NoPlan) -> Planned | NoPlan:
    """A policy's answer if it has a plan, and otherwise why it has none."""
    if isinstance(planned, NoPlan) or planned.solution.has_plan:
        return planned
    if planned.solution.status == "timeout":
        return NoPlan("timeout", "Time ran out before a plan was found.")
    return NoPlan("infeasible", " ".join(planned.solution.notes) or "There is no feasible plan.")


def hold(planned: Planned, world: Scenario, settings: Settings) -> Planned | NoPlan:
    """The same policy, plan and belief in another world, if the plan can be carried out there.

    The kind checks the plan as it would a given one, but whatever it fills in or corrects is
    dropped, since that would rest on knowledge of the world.
    """
    checked = attempt(lambda: _check_in(world, planned.job, settings), "unfit")
    if isinstance(checked, NoPlan):
        return checked
    solution = replace(checked.solution, plan=planned.job.plan)
    job = replace(planned.job, scenario=checked.job.scenario)
    return replace(planned, solution=solution, job=job)


def _check_in(world: Scenario, job: Job, settings: Settings) -> Planned:
    checked = make_plan(world, job.plan, settings)
    solution = checked.solution
    if solution.status == "infeasible" and job.kind.can_act_out(checked.job.scenario, job.belief):
        return replace(checked, solution=replace(solution, status="evaluated"))
    return checked


def revise(planned: Planned, plan: Plan, settings: Settings) -> Planned | NoPlan:
    """The same policy in the same scenario, starting from another plan.

    The policy keeps its name and any user's code, so one that decides as the market runs goes on
    doing so.
    """
    checked = attempt(lambda: make_plan(planned.job.scenario, plan, settings), "unfit")
    if isinstance(checked, NoPlan):
        return checked
    new = checked.job
    job = replace(planned.job, scenario=new.scenario, belief=new.belief, plan=new.plan)
    return replace(planned, solution=checked.solution, job=job)


class Planner:
    """Asks one policy for plans, once for all worlds that look the same to it."""

    def __init__(self, policy: Policy, settings: Settings) -> None:
        self._policy = policy
        self._settings = settings
        self._made: dict[str, Planned] = {}

    def remember(self, scenario: Scenario, planned: Planned) -> None:
        """Take note of a plan that the policy made."""
        self._made[self._key(scenario)] = planned

    def plan(self, scenario: Scenario) -> Planned | NoPlan:
        """The policy's plan for a world, or why there is none."""
        if (made := self._made.get(self._key(scenario))) is not None:
            held = hold(made, scenario, self._settings)
            return held if isinstance(held, NoPlan) else replace(held, solution=made.solution)
        planned = attempt(lambda: make_plan(scenario, self._policy, self._settings))
        if isinstance(planned, Planned):
            self.remember(scenario, planned)
        return planned

    def _key(self, scenario: Scenario) -> str:
        return json.dumps(shown_to(self._policy, scenario).model_dump(mode="json"), sort_keys=True)

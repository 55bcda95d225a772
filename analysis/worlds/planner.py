"""Making a plan for each of many worlds."""

import json
from dataclasses import replace

from ...scenarios.errors import ScenarioError
from ...scenarios.scenario import Scenario
from ..holding import Setback, hold, setback_of
from ..planning import Planned, Policy, make_plan, shown_to


class Planner:
    """Asks one policy for plans, once for all worlds that look the same to it."""

    def __init__(self, policy: Policy, customer_rule: object | None) -> None:
        self._policy = policy
        self._customer_rule = customer_rule
        self._made: dict[str, Planned] = {}

    def remember(self, scenario: Scenario, planned: Planned) -> None:
        """Take note of a plan that the policy made."""
        self._made[self._key(scenario)] = planned

    def plan(self, scenario: Scenario) -> Planned | Setback:
        """The policy's plan for a world, or why there is none."""
        if (made := self._made.get(self._key(scenario))) is not None:
            held = hold(made, scenario)
            return held if isinstance(held, Setback) else replace(held, solution=made.solution)
        try:
            planned = make_plan(scenario, self._policy).with_rule(self._customer_rule)
        except ScenarioError as error:
            return Setback("invalid", str(error))
        if not planned.solution.has_plan:
            return setback_of(planned.solution)
        self.remember(scenario, planned)
        return planned

    def _key(self, scenario: Scenario) -> str:
        return json.dumps(shown_to(self._policy, scenario).model_dump(mode="json"), sort_keys=True)

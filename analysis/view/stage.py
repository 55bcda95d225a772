"""What a viewer can choose among, and the plan for each choice."""

import threading
from functools import lru_cache
from typing import NamedTuple

from ...scenarios.errors import ScenarioError
from ...scenarios.kind import Alternative
from ...scenarios.loading import load
from ...scenarios.registry import kind_named
from ...scenarios.scenario import Scenario
from ...scenarios.variants import Variants
from ..planning import Planned, Policy, make_plan
from ..running.settings import Settings
from .dials import dials_of

_PLANS_KEPT = 32


class Choice(NamedTuple):
    """The picker's label, and the position of each dial."""

    policy: str
    positions: tuple[int, ...]


class Stage:
    """A scenario with its policies and dials, which all open pages share.

    The opening policy is planned at once, so that bad input is refused before anything is served.
    """

    def __init__(self, scenario: Scenario, policy: Policy = "optimal", seed: int = 0) -> None:
        kind = kind_named(scenario.kind)
        self.title = scenario.name or scenario.kind
        self.seed = Settings.of({"seed": seed}).seed
        self._variants = Variants(scenario)
        self.dials = dials_of(self._variants, kind.shocks(scenario))
        self._first = make_plan(scenario, policy)
        has_plan = getattr(scenario, "plan", None) is not None
        named = {name: Alternative(name) for name in kind.policies if name != "given" or has_plan}
        self.policies = {**named, **kind.alternatives(scenario)}
        """The kind's policies, what it sets beside them in a comparison, and the user's own."""
        self.policies[self._first.label] = Alternative(policy)
        self.opening = Choice(self._first.label, tuple(dial.start for dial in self.dials))
        self._planning = threading.Lock()  # a solver serves one caller at a time
        self._remembered = lru_cache(_PLANS_KEPT)(self._make_plan)

    def plan(self, choice: Choice) -> Planned | str:
        """The chosen policy's plan for the chosen scenario, or the reason why there is none."""
        try:
            with self._planning:
                planned = self._first if choice == self.opening else self._remembered(choice)
        except ScenarioError as error:
            return str(error)
        if planned.solution.has_plan:
            return planned
        return " ".join(["No feasible plan was found.", *planned.solution.notes])

    def _make_plan(self, choice: Choice) -> Planned:
        changes: dict[str, object] = {}
        for dial, position in zip(self.dials, choice.positions, strict=True):
            changes |= dial.changes(position)
        alternative = self.policies[choice.policy]
        return make_plan(
            load(self._variants.make(changes), alternative.changes), alternative.policy
        )

"""The page's policies and sliders, and the plan for each of their states."""

import threading
from functools import lru_cache
from typing import NamedTuple

from ....scenarios.errors import ScenarioError
from ....scenarios.kind import Alternative, Kind
from ....scenarios.loading import load
from ....scenarios.registry import kind_named
from ....scenarios.scenario import Scenario
from ....scenarios.variants import Variants
from ...planning import Planned, Policy, make_plan
from ...running.settings import Settings
from .sliders import sliders_of

_PLANS_KEPT = 32


class ControlState(NamedTuple):
    """The selected policy's label, and the position of each slider."""

    policy: str
    positions: tuple[int, ...]


class ViewControls:
    """A scenario with its policies and sliders, which all open pages share.

    The initial policy is planned at once, so that bad input is refused before anything is served.
    """

    def __init__(self, scenario: Scenario, policy: Policy = "optimal", seed: int = 0) -> None:
        kind = kind_named(scenario.kind)
        self.title = scenario.name or scenario.kind
        self.seed = Settings.of({"seed": seed}).seed
        self._variants = Variants(scenario)
        self.sliders = sliders_of(self._variants, kind.shocks(scenario))
        self._first = make_plan(scenario, policy)
        named = Kind.alternatives(kind, scenario)  # one for each policy, whatever the kind compares
        self.policies = {**named, **kind.alternatives(scenario)}
        """The kind's policies, what it sets beside them in a comparison, and the user's own."""
        self.policies[self._first.label] = Alternative(policy)
        self.initial = ControlState(self._first.label, tuple(each.start for each in self.sliders))
        self._planning = threading.Lock()  # a solver serves one caller at a time
        self._remembered = lru_cache(_PLANS_KEPT)(self._make_plan)

    def plan(self, choice: ControlState) -> Planned | str:
        """The chosen policy's plan for the chosen scenario, or the reason why there is none."""
        try:
            with self._planning:
                planned = self._first if choice == self.initial else self._remembered(choice)
        except ScenarioError as error:
            return str(error)
        if planned.solution.has_plan:
            return planned
        return " ".join(["No feasible plan was found.", *planned.solution.notes])

    def _make_plan(self, choice: ControlState) -> Planned:
        changes: dict[str, object] = {}
        for slider, position in zip(self.sliders, choice.positions, strict=True):
            changes |= slider.changes(position)
        alternative = self.policies[choice.policy]
        return make_plan(
            load(self._variants.make(changes), alternative.changes), alternative.policy
        )

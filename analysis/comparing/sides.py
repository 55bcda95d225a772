"""What is compared: each side's label and plan."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...scenarios.errors import ScenarioError, shown
from ...scenarios.kind import Alternative
from ...scenarios.loading import ScenarioSource, load
from ...scenarios.registry import kind_named
from ...scenarios.scenario import Scenario
from ...scenarios.variants import Variants
from ..holding import Setback, setback_of
from ..planning import Planned, Policy, check_policy, make_plan

Policies = Iterable[Policy] | Mapping[str, Policy]
VariantSources = Iterable[ScenarioSource] | Mapping[str, ScenarioSource]

AS_WRITTEN = "as written"


@dataclass
class Sides:
    """The sides that have a plan, and those that have none, each by a label of its own."""

    plans: dict[str, Planned] = field(default_factory=dict)
    setbacks: dict[str, Setback] = field(default_factory=dict)

    def add(self, label: str, side: Planned | Setback) -> None:
        """Add a side. A label that is taken gets a number."""
        name, repeat = label, 1
        while name in self.plans or name in self.setbacks:
            repeat += 1
            name = f"{label} ({repeat})"
        if isinstance(side, Setback):
            self.setbacks[name] = side
        elif side.solution.has_plan:
            self.plans[name] = side
        else:
            self.setbacks[name] = setback_of(side.solution)


def plan_alternatives(scenario: Scenario, made: Planned | None = None) -> Sides:
    """Plan the kind's own alternatives. `made` joins them, and is not planned again."""
    alternatives, sides = kind_named(scenario.kind).alternatives(scenario), Sides()
    same = None
    if made is not None and made.label == made.job.policy and made.job.scenario is scenario:
        same = Alternative(made.label)
    if made is not None and same not in alternatives.values():
        sides.add(made.label, made)
    for label, each in alternatives.items():
        if made is not None and each == same:
            sides.add(label, made)
            continue
        try:
            sides.add(label, make_plan(load(scenario, each.changes), each.policy))
        except ScenarioError as error:  # the user did not ask for it, so it must not end the run
            sides.add(label, Setback("invalid", str(error)))
    return sides


def plan_sides(
    scenario: Scenario, policies: Policies | None, variants: VariantSources | None
) -> Sides:
    """Plan each policy for the scenario, and for each of its variants."""
    chosen = _labelled("policies", ["optimal"] if policies is None else policies)
    places = [("", scenario)] if variants is None else _scenarios(scenario, variants)
    for _, variant in places:
        for _, policy in chosen:
            check_policy(variant, policy)
    sides = Sides()
    for place, variant in places:
        for label, policy in chosen:
            planned = make_plan(variant, policy)
            name = label or planned.label
            if place:
                name = f"{name}, {place}" if len(chosen) > 1 else place
            sides.add(name, planned)
    return sides


def _labelled(option: str, given: Any) -> list[tuple[str, Any]]:
    """Each entry with its label, which is empty where the user gave none."""
    if isinstance(given, Mapping):
        entries = [(str(label), each) for label, each in given.items()]
    elif isinstance(given, Iterable) and not isinstance(given, str | Scenario):
        entries = [("", each) for each in given]
    else:
        entries = [("", given)]
    if not entries:
        raise ScenarioError(f"{option} is empty. Give at least one, or leave it out.")
    return entries


def _scenarios(scenario: Scenario, sources: VariantSources) -> list[tuple[str, Scenario]]:
    variants, scenarios = Variants(scenario), []
    for label, source in _labelled("variants", sources):
        if isinstance(source, Mapping) and "kind" not in source:
            variant = variants.make(source)
            name = ", ".join(f"{key}={_text(value)}" for key, value in source.items()) or AS_WRITTEN
        elif isinstance(source, Scenario | Mapping | str | os.PathLike):
            variant = load(source)
            is_path = isinstance(source, str | os.PathLike)
            name = str(source) if is_path else variant.name or "variant"
        else:
            remedy = "Give changes, as in variants=[{'customers.arrivals': 80}], or a scenario."
            raise ScenarioError(f"{shown(source)} is no variant. {remedy}")
        if variant.kind != scenario.kind:
            problem = f"The variant {shown(label or name)} is of the kind {variant.kind}"
            raise ScenarioError(f"{problem}. Use one of the kind {scenario.kind}.")
        scenarios.append((label or name, variant))
    if any(variants.is_same(variant) for _, variant in scenarios):
        return scenarios
    return [(AS_WRITTEN, scenario), *scenarios]


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, default=str, ensure_ascii=False)

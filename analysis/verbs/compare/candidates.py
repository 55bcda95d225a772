"""What is compared: each candidate's label and plan."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ....scenarios.errors import ScenarioError, shown
from ....scenarios.kind import Alternative
from ....scenarios.loading import ScenarioSource, load
from ....scenarios.registry import kind_named
from ....scenarios.scenario import Scenario
from ....scenarios.variants import Variants
from ...planning import Planned, Policy, check_policy, make_plan
from ...replanning import NoPlan, attempt, feasible
from ...running.settings import Settings

Policies = Iterable[Policy] | Mapping[str, Policy]
VariantSources = Iterable[ScenarioSource] | Mapping[str, ScenarioSource]

AS_WRITTEN = "as written"


@dataclass
class Candidates:
    """The candidates that have a plan and those that have none, each by a unique label."""

    plans: dict[str, Planned] = field(default_factory=dict)
    without_plan: dict[str, NoPlan] = field(default_factory=dict)
    alternatives: Mapping[str, Alternative] = field(default_factory=dict)
    """The kind's own, if it is those that are compared."""

    def add(self, label: str, candidate: Planned | NoPlan) -> None:
        """Add a candidate. A label that is taken gets a number."""
        name, repeat = label, 1
        while name in self.plans or name in self.without_plan:
            repeat += 1
            name = f"{label} ({repeat})"
        if isinstance(candidate := feasible(candidate), NoPlan):
            self.without_plan[name] = candidate
        else:
            self.plans[name] = candidate


def plan_alternatives(
    scenario: Scenario, settings: Settings, made: Planned | None = None
) -> Candidates:
    """Plan the kind's own alternatives. `made` joins them, and is not planned again."""
    alternatives = kind_named(scenario.kind).alternatives(scenario)
    candidates, same = Candidates(alternatives=alternatives), None
    if made is not None and made.label == made.job.policy and made.job.scenario is scenario:
        same = Alternative(made.label)
    if made is not None and same not in alternatives.values():
        candidates.add(made.label, made)
    for label, each in alternatives.items():
        known = made if each == same else None
        candidates.add(label, known or plan_alternative(scenario, each, settings))
    return candidates


def plan_alternative(
    scenario: Scenario, alternative: Alternative, settings: Settings
) -> Planned | NoPlan:
    """The plan of an alternative. The user did not ask for it, so it must not end the run."""
    changes, policy = alternative.changes, alternative.policy
    return attempt(lambda: make_plan(load(scenario, changes), policy, settings))


def plan_candidates(
    scenario: Scenario,
    policies: Policies | None,
    variants: VariantSources | None,
    settings: Settings,
) -> Candidates:
    """Plan each policy for the scenario, and for each of its variants."""
    chosen = _labelled("policies", ["optimal"] if policies is None else policies)
    places = [("", scenario)] if variants is None else _scenarios(scenario, variants)
    for _, variant in places:
        for _, policy in chosen:
            check_policy(variant, policy)
    candidates = Candidates()
    for place, variant in places:
        for label, policy in chosen:
            planned = make_plan(variant, policy, settings)
            name = label or planned.label
            if place:
                name = f"{name}, {place}" if len(chosen) > 1 else place
            candidates.add(name, planned)
    return candidates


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

"""From a policy in any of its forms to a plan."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..agents.plugins.calling import call
from ..scenarios.bundled import SCENARIO_FILE
from ..scenarios.editing import value_at
from ..scenarios.errors import ScenarioError, shown, suggest
from ..scenarios.fit_record import extrapolation
from ..scenarios.loading import load
from ..scenarios.plugins import blaming_plugins
from ..scenarios.reading.documents import read_document
from ..scenarios.registry import kind_named
from ..scenarios.scenario import Provenance, Scenario, without_world
from ..scenarios.solution import Solution
from .progress import tracking
from .running.fingerprints import plan_fingerprint
from .running.job import Job, belief_of, instantiate
from .running.settings import Settings
from .storage.manifest import RESULT, Manifest

Policy = str | os.PathLike[str] | Mapping[str, Any] | object
"""The name of one of the kind's policies; a plan, or its file or results folder; or a user's object
or class with any of the methods `plan(scenario)`, `prices(view)` and `orders(view)`."""


@dataclass(frozen=True)
class Planned:
    """A policy's answer to a scenario."""

    label: str
    """What the policy is called in results."""
    solution: Solution
    job: Job

    def with_note(self, note: str) -> "Planned":
        """The same plan, with one more warning for the user."""
        return replace(self, solution=replace(self.solution, notes=(*self.solution.notes, note)))


def make_plan(
    scenario: Scenario, policy: Policy = "optimal", settings: Settings | None = None
) -> Planned:
    """Ask a policy for its plan. The settings give the checkpoints and any customer rule."""
    kind, settings = kind_named(scenario.kind), settings or Settings()
    check_policy(scenario, policy)
    if isinstance(policy, str) and policy in kind.policies:
        solution = _solve(shown_to(policy, scenario), policy, settings)
        job = Job(kind, scenario, belief_of(kind, scenario), solution.plan, policy)
        return Planned(policy, solution, replace(job, customer_rule=settings.customer_rule))
    if isinstance(policy, str | os.PathLike):
        return _evaluate_saved(scenario, Path(policy), os.fspath(policy), settings)
    if isinstance(policy, Mapping):
        return _evaluate(scenario, policy, "given", settings)
    return _ask_plugin(scenario, instantiate(policy), settings)


def shown_to(policy: Policy, scenario: Scenario) -> Scenario:
    """What a policy's plan may depend on: the belief, or the world if the plan is learned there."""
    kind = kind_named(scenario.kind)
    name = policy if isinstance(policy, str) else "optimal"  # a user's object may start from that
    return scenario if name in kind.learned_policies else belief_of(kind, scenario)


def check_policy(scenario: Scenario, policy: Policy) -> None:
    """Refuse a policy that cannot be used, before any work starts."""
    known = kind_named(scenario.kind).policies
    if policy == "given" and getattr(scenario, "plan", None) is None:
        problem = "the policy 'given' needs a [plan]. Add one, in the shape that `solve` prints."
        raise ScenarioError(f"{Provenance.of(scenario).source}: {problem}")
    if isinstance(policy, str) and policy not in known and not _names_a_file(policy):
        raise ScenarioError(
            f"{scenario.kind} has no policy {shown(policy)}. {suggest(policy, known)}"
        )
    is_plugin = any(callable(getattr(policy, name, None)) for name in ("plan", "prices", "orders"))
    if not (is_plugin or isinstance(policy, str | os.PathLike | Mapping)):
        remedy = "Give a name, a plan, or an object with a `plan`, `prices` or `orders` method."
        raise ScenarioError(f"{shown(policy)} is no policy. {remedy}")


def _solve(scenario: Scenario, policy: str, settings: Settings) -> Solution:
    """Run one of the kind's policies, unless the results folder already has its answer."""
    checkpoints = settings.checkpoints
    name = checkpoints and plan_fingerprint(scenario, policy)
    if checkpoints and name and (saved := checkpoints.plan(name)):
        return saved
    with tracking(f"Planning ({policy})"):
        solution = kind_named(scenario.kind).policies[policy](scenario)
    if note := extrapolation(scenario, solution.plan):
        solution = replace(solution, notes=(*solution.notes, note))
    if checkpoints and name and solution.status != "timeout":
        checkpoints.add_plan(name, solution)
    return solution


def _names_a_file(text: str) -> bool:
    return bool(Path(text).suffix) or os.path.isfile(Path(text, RESULT))  # noqa: PTH113


def _evaluate_saved(scenario: Scenario, path: Path, label: str, settings: Settings) -> Planned:
    if path.is_dir() and (manifest := Manifest.read(path)) and manifest.is_changed(path, RESULT):
        remedy = "Repeat its run, or name that file itself to use it as it is."
        raise ScenarioError(f"{path / RESULT} is damaged or edited. {remedy}")
    document = read_document(path / RESULT if path.is_dir() else path)
    if "plan" not in document and (path / SCENARIO_FILE).is_file():  # a folder that `fit` wrote
        document = {"plan": load(path).to_dict().get("plan")}
    planned = _evaluate(scenario, document.get("plan", document), label, settings)
    # `tune` may have moved keys that no plan holds, such as the size of a fleet.
    changes, keys = document.get("changes"), scenario.to_dict()
    lacking = [
        f"--set {key}={value}"
        for key, value in (changes.items() if isinstance(changes, dict) else ())
        if value_at(keys, tuple(key.split("."))) != value
    ]
    if not lacking:
        return planned
    return planned.with_note(f"{label} was tuned with {' '.join(lacking)}, which this run lacks.")


def _evaluate(scenario: Scenario, plan: Any, label: str, settings: Settings) -> Planned:
    try:
        with_plan = load(scenario, {"plan": {} if plan is None else plan})
    except ScenarioError as error:
        raise ScenarioError(f"The plan of {label} does not fit {error}") from None
    return replace(make_plan(with_plan, "given", settings), label=label)


def _ask_plugin(scenario: Scenario, policy: Any, settings: Settings) -> Planned:
    label = str(getattr(policy, "name", type(policy).__name__))
    if hasattr(policy, "plan"):
        with blaming_plugins():
            planned = _evaluate(
                scenario, call(policy.plan, without_world(scenario)), label, settings
            )
    else:
        planned = replace(make_plan(scenario, "optimal", settings), label=label)
    if not (hasattr(policy, "prices") or hasattr(policy, "orders")):
        return planned
    note = (
        f"{label} decides as the market runs, so it may depart from this plan and its predictions."
    )
    return replace(planned.with_note(note), job=replace(planned.job, seller_policy=policy))

"""Hashes of plans and jobs, which change whenever their outcome could."""

import inspect
import json
import pickle
from pathlib import Path

from ...scenarios.registry import kind_named
from ...scenarios.scenario import Scenario
from ..storage.files import digest
from ..version import __version__
from .job import Job


def keys_fingerprint(keys: object) -> str:
    """The same for the same keys and rows, wherever they were read from."""
    return digest(json.dumps(keys, sort_keys=True))


def scenario_fingerprint(scenario: Scenario) -> str:
    """The hash of a scenario."""
    return keys_fingerprint(scenario.to_dict())


def plan_fingerprint(scenario: Scenario, policy: str) -> str | None:
    """The hash of the plan of one of a kind's own policies."""
    kind = kind_named(scenario.kind)
    return _fingerprint([scenario_fingerprint(scenario), policy], [kind, *kind.plugins(scenario)])


def job_fingerprint(job: Job, seed: int) -> str | None:
    """The hash of a job's replications. The engine and the workers change none of them."""
    facts = [*map(scenario_fingerprint, (job.scenario, job.belief)), job.policy, job.plan, seed]
    return _fingerprint(facts, job.own_code)


def _fingerprint(facts: list[object], objects: list[object]) -> str | None:
    """None if an object's code or state cannot be read, as stale work could then pass for new."""
    try:
        code = [_code_and_state(each) for each in objects]
        return digest(json.dumps([__version__, facts, code], default=str))
    except (AttributeError, OSError, TypeError, pickle.PicklingError):
        return None


def _code_and_state(instance: object) -> list[str]:
    own_class = instance if isinstance(instance, type) else type(instance)
    classes = [each for each in own_class.__mro__ if each.__module__ != "builtins"]
    files = sorted({inspect.getfile(each) for each in classes})
    return [digest(pickle.dumps(instance)), *(digest(Path(file).read_bytes()) for file in files)]

"""The options that every simulating verb takes."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, Self, TypedDict

from ...scenarios.errors import ScenarioError, shown, suggest
from ...scenarios.limits import MOST_REPLICATIONS
from ...sim.block import Engine
from ..options import whole_option
from ..storage.checkpoints import Checkpoints
from ..storage.folder import Destination, ResultsFolder
from .cluster import Cluster
from .job import Job, instantiate

_DEFAULT_SECONDS = 2.0
_AGENTS_SLOWDOWN = 500


class Options(TypedDict, total=False):
    """How to simulate. Only `replications`, `seed` and `customer_rule` can change a result.

    Attributes:
        replications: How many. By default, as many as take a few seconds, from 100 to 20,000.
        seed: Any whole number; 0 by default.
        workers: How many cores to use; all by default.
        engine: `fast`, the default, or `agents`, the default with a `customer_rule`.
        customer_rule: An object with `draw` and `choose` methods, in place of the kind's rule.
        out: A results folder. Work is saved there as it goes, and the same call resumes it.
        overwrite: Whether `out` may be taken over from a different run.
        cluster: The address of a Dask scheduler, or a Dask client, to simulate on.
    """

    replications: int | None
    seed: int
    workers: int | None
    engine: Engine | None
    customer_rule: object | None
    out: Destination | None
    overwrite: bool
    cluster: object | None


@dataclass(frozen=True)
class Settings:
    """The options of a run, checked: how to simulate, on what, and where to save the work."""

    replications: int | None = None
    seed: int = 0
    workers: int = 1
    engine: Engine = "fast"
    customer_rule: object | None = None
    cluster: Cluster | None = None
    checkpoints: Checkpoints | None = None

    @classmethod
    def of(cls, options: Options) -> Self:
        """Check the options and fill in defaults, once `resumable` has opened any that need it."""
        known, own = Options.__annotations__, {field.name for field in fields(cls)}
        given: dict[str, Any] = {k: v for k, v in options.items() if k in own and v is not None}
        for key in options:
            if key not in known:
                raise ScenarioError(f"There is no option {shown(key)}. {suggest(key, known)}")
        if isinstance(folder := options.get("out"), ResultsFolder):
            given["checkpoints"] = folder.checkpoints
        given.setdefault("workers", _cores())
        limits = {
            "replications": (1, MOST_REPLICATIONS),
            "workers": (1, 4096),
            "seed": (-(2**128), 2**128),
        }
        given |= {key: whole_option(key, given[key], *limits[key]) for key in limits.keys() & given}
        if "customer_rule" in given:
            given["customer_rule"] = _customer_rule(given["customer_rule"])
            if given.setdefault("engine", "agents") == "fast":
                raise ScenarioError(
                    "A customer rule in Python needs the engine 'agents'. Use that."
                )
        if given.setdefault("engine", "fast") not in ("fast", "agents"):
            raise ScenarioError(
                f"There is no engine {shown(given['engine'])}. Use 'fast' or 'agents'."
            )
        return cls(**given)

    def seconds_per_replication(self, job: Job) -> float:
        """A rough cost of one replication of a job."""
        seconds = job.kind.seconds_per_replication(job.scenario, job.policy) + 1e-6
        if job.seller_policy is not None:
            seconds += 1e-4 * getattr(job.scenario, "periods", 1)
        return seconds * _AGENTS_SLOWDOWN if self.engine == "agents" else seconds

    def replications_for(self, *jobs: Job) -> int:
        """The number asked for, or else a round number that suits the slowest of the jobs."""
        if self.replications is not None:
            return self.replications
        return round_count(max(_DEFAULT_SECONDS / self.slowest(jobs), 100))

    def slowest(self, jobs: Iterable[Job]) -> float:
        """The highest cost of one replication among the jobs."""
        return max(map(self.seconds_per_replication, jobs), default=1.0)


def round_count(most: float) -> int:
    """The largest round number of replications within a limit."""
    return max(n for n in (20, 50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000) if n <= most)


def _customer_rule(rule: object) -> object:
    if not (hasattr(rule, "draw") and hasattr(rule, "choose")):
        methods = "draw(self, rng, products) and choose(self, values, offers)"
        raise ScenarioError(f"{shown(rule)} is no customer rule. Give it the methods {methods}.")
    return instantiate(rule)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

"""Metrics by name, and their simulated values."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ...scenarios.errors import ScenarioError, shown, suggest
from ...scenarios.kind import Kind
from ...sim.arrays import Floats
from .verdicts import sd_influence

Outcomes = Mapping[str, Floats]
"""Each metric's value in each replication."""


def direction(kind: Kind[Any], metric: str) -> int:
    """1 if more of the metric is better, and -1 if less is."""
    family = metric.partition(".")[0]
    return -1 if {metric, family} & kind.less_is_better or family.endswith("_cost") else 1


def chosen_metric(kind: Kind[Any], metric: object) -> str:
    """The metric that was asked for, or else the kind's objective."""
    if metric is None:
        return kind.objective
    if not isinstance(metric, str):
        raise ScenarioError(f"metric = {shown(metric)}: use a name, such as {kind.objective!r}.")
    if kind.metrics:
        require_metric(metric.partition(".")[0], kind.metrics)
    return metric


def require_metric(metric: str, known: Collection[str]) -> None:
    """Refuse the name of a metric that is not measured."""
    if metric not in known:
        raise ScenarioError(f"There is no metric {shown(metric)}. {suggest(metric, known)}")


def count_of(outcomes: Outcomes) -> int:
    """How many replications there are."""
    return len(next(iter(outcomes.values()), ()))


def values_of(metric: str, outcomes: Outcomes) -> Floats:
    """A metric's values. One that is lacking, as for a product that is not on sale, is 0."""
    return outcomes[metric] if metric in outcomes else np.zeros(count_of(outcomes))


def simulated_as(metric: str) -> str:
    """The simulated metric behind a prediction: `demand_sd.NAME` is the sd of `demand.NAME`."""
    family, dot, name = metric.partition(".")
    return f"{family.removesuffix('_sd')}{dot}{name}"


def evidence_for(metric: str, outcomes: Outcomes) -> Floats:
    """The values whose mean a prediction of the metric is about."""
    source = simulated_as(metric)
    require_metric(source, outcomes)
    return outcomes[metric] if source == metric else sd_influence(outcomes[source])

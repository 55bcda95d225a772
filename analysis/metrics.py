"""Metrics by name."""

from collections.abc import Collection
from typing import Any

from ..scenarios.errors import ScenarioError, shown, suggest
from ..scenarios.kind import Kind


def direction(kind: Kind[Any], metric: str) -> int:
    """1 if more of the metric is better, and -1 if less is."""
    family = metric.partition(".")[0]
    return -1 if family in kind.less_is_better or family.endswith("_cost") else 1


def require_metric(metric: str, known: Collection[str]) -> None:
    """Refuse the name of a metric that is not measured."""
    if metric not in known:
        raise ScenarioError(f"There is no metric {shown(metric)}. {suggest(metric, known)}")

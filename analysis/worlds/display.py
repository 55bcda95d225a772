"""Formatting worlds and their points, for the results of `stress` and `sweep`."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...scenarios.display import Cell, counted
from ...scenarios.variants import is_number
from ..report.wording import number
from ..results.recipe import Flags
from .axes import Axis
from .designs import Design
from .points import DesignPoint

_STATUS_WORDS = {
    "infeasible": "infeasible",
    "unfit": "at odds with the plan",
    "invalid": "not valid as a scenario",
    "timeout": "out of time",
}


def value_text(value: Any) -> str:
    """A key's value, which may be a number, text, true or false, or a table."""
    if is_number(value):
        return number(value).removesuffix(".00")
    return value if isinstance(value, str) else json.dumps(value, default=str, ensure_ascii=False)


def value_cell(value: Any) -> Cell:
    """A key's value in a table, where a number stays one."""
    return value if value is None or is_number(value) else value_text(value)


def world_text(design: Design, values: Mapping[str, Any]) -> str:
    """A world in words, such as "customers.arrivals = 80, products.cost × 1.1"."""
    factors = {axis.key for axis in design.axes if axis.is_factor}
    parts = [f"{k} {'×' if k in factors else '='} {value_text(v)}" for k, v in values.items()]
    return ", ".join(parts[:4] + ["..."] * (len(parts) > 4)) or "the scenario as written"


def result_cells(point: DesignPoint | None) -> list[Cell]:
    """A point's mean and half its interval, or its status if it has none."""
    if point is None or point.result is None:
        return [point.status if point else None, None]
    return [point.result.mean, point.result.ci_high - point.result.mean]


def mean_of(point: DesignPoint | None) -> float:
    """A point's mean, or NaN."""
    return point.result.mean if point and point.result else math.nan


def firm_mean(point: DesignPoint, metric: str, firm: str) -> float:
    """One firm's part of a metric at a point. It is 0 if the firm is not in that world."""
    return point.metrics.get(f"{metric}.{firm}", {}).get("mean", 0.0)


def margin_of(point: DesignPoint) -> float:
    """Half a point's interval, or NaN."""
    is_known = point.result is not None and math.isfinite(point.result.se)
    return point.result.ci_high - point.result.mean if point.result and is_known else math.nan


def frame_row(point: DesignPoint) -> dict[str, Any]:
    """A point's values, status and result, as a row of a DataFrame."""
    result = {} if point.result is None else point.result._asdict()
    return {**point.values, "status": point.status, **result}


def along(axis: Axis, points: Sequence[DesignPoint]) -> dict[Any, int]:
    """Each place on a chart's horizontal axis, in order, with the index of its point."""
    values = [point.values[axis.key] for point in points]
    if axis.is_numeric:
        return dict(sorted(zip(values, range(len(values)), strict=True)))
    return {value_text(value): index for index, value in enumerate(values)}


def no_plan_notes(design: Design, points: Sequence[DesignPoint]) -> list[str]:
    """For each status without a plan, how many points have it, and the reason for the first."""
    missing = [point for point in points if point.reason is not None]
    notes = []
    for status, count in Counter(point.status for point in missing).items():
        first = next(point for point in missing if point.status == status)
        notes.append(
            f"{count:,} of {counted(len(points), 'point')} {'is' if count == 1 else 'are'} "
            f"{_STATUS_WORDS[status]}. With {world_text(design, first.values)}: {first.reason}"
        )
    return notes


def vary_flags(axes: Iterable[Axis]) -> Flags:
    """The `--vary` that gives each axis."""
    flags = []
    for axis in axes:
        values = [axis.change(x) if axis.is_factor else _typed(x) for x in axis.values]
        flags.append(("vary", f"{axis.key}={(':' if axis.is_range else ',').join(values)}"))
    return flags


def _typed(value: Any) -> str:
    """A value in TOML."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_typed(k)} = {_typed(v)}" for k, v in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)

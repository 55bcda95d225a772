"""The result of `sweep`."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ....scenarios.display import Cell, Picture, Table, counted
from ....scenarios.registry import kind_named
from ....scenarios.scenario import Scenario
from ....scenarios.variants import Variants, is_number
from ...report import charts
from ...report.metric_text import metric_words, with_unit
from ...report.wording import number
from ...results.recipe import UNRECORDED, Flags
from ...results.result import Result, Section
from ...statistics.metrics import Outcomes, direction
from ...worlds import display
from ...worlds.designs import Design
from ...worlds.points import DesignPoint, samples_of

if TYPE_CHECKING:
    import pandas as pd

_MOST_PLAN_CHARTS = 6
_MOST_FIRMS = 4


class SweepResult(Result):
    """The plan, its prediction and its simulated result at each value of some keys.

    Attributes:
        metric: What is followed.
        points: For each, its `values`, `status`, `plan`, `predicted` and `metrics`.
    """

    _verb = "sweep"

    def __init__(
        self,
        scenario: Scenario,
        design: Design,
        points: Sequence[DesignPoint],
        metric: str,
        sample: Mapping[str, Cell],
    ) -> None:
        self.scenario = scenario
        self.metric = metric
        self.points = [
            {**point.to_dict(), "plan": _plan(point), "predicted": _predicted(point)}
            for point in points
        ]
        self._design = design
        self._points = points
        self._solved = [point for point in points if point.result is not None]
        self._sample = sample
        self._kind = kind_named(scenario.kind)

    def to_frame(self) -> "pd.DataFrame":
        """For each point its values, the metric predicted and simulated, and the plan."""
        import pandas as pd

        return pd.DataFrame(
            {**display.frame_row(point), "predicted": self._prediction(point)}
            | {".".join(("plan", *path)): value for path, value in _leaves(_plan(point))}
            for point in self._points
        )

    def _prediction(self, point: DesignPoint) -> float:
        return _predicted(point).get(self.metric, math.nan)

    def _data(self) -> Mapping[str, Any]:
        factors = [axis.key for axis in self._design.axes if axis.is_factor]
        study = {"factors": factors, "points": self.points}
        return {"kind": self.scenario.kind, **self._settings(), **study}

    def _answer(self) -> str:
        if not self._solved:
            return "There is no feasible plan at any of these values."
        return "\n".join(filter(None, [self._spread(), *self._by_firm(), self._caveat()]))

    def _spread(self) -> str:
        words = metric_words(self.metric, self._kind.firms(self.scenario))
        sign = direction(self._kind, self.metric)
        ranked = sorted(self._solved, key=lambda point: -sign * display.mean_of(point))
        best, worst = (
            f"{number(display.mean_of(x))} with {display.world_text(self._design, x.values)}"
            for x in (ranked[0], ranked[-1])
        )
        if display.mean_of(ranked[0]) == display.mean_of(ranked[-1]):
            mean = number(display.mean_of(ranked[0]))
            return f"The mean {words} is {mean} at {counted(len(ranked), 'point')}."
        return f"The mean {words} runs from {worst} to {best}, the best of these."

    def _by_firm(self) -> list[str]:
        """Where each firm does best, which need not be where their sum does."""
        firms, metric = self._kind.firms(self.scenario), self.metric
        if len(firms) < 2 or metric != self._kind.objective or len(self._solved) < 2:
            return []
        if len(firms) > _MOST_FIRMS:
            return [f"A firm may do best elsewhere. To follow one, use --metric {metric}.NAME."]
        found = []
        for firm in firms:
            means = [display.firm_mean(point, metric, firm) for point in self._solved]
            where = display.world_text(self._design, self._solved[means.index(max(means))].values)
            if max(means) > min(means):
                found.append(f"For {firm}, it is highest with {where}: {number(max(means))}.")
        return found

    def _caveat(self) -> str:
        count = sum(bool(x.solution and x.solution.is_heuristic) for x in self._solved)
        plans = "The plans" if count == len(self._solved) else f"{count} of the plans"
        return f"{plans} came from a heuristic, with no proof of being best." if count else ""

    def _sections(self) -> list[Section]:
        labels, variants = self._design.labels(), Variants(self.scenario)
        rows = [
            [
                *map(display.value_cell, point.values.values()),
                _predicted(point).get(self.metric),
                *display.result_cells(point),
                self._description(point, variants),
            ]
            for point in self._points
        ]
        columns = [*labels.values(), f"predicted {self.metric}", "simulated", "±", "the plan is to"]
        caption = f"{self._sample['replications']:,} replications each, on common random numbers."
        table = Table("Sweep", columns, rows, f"{caption} ± is half the 95% interval.")
        return [table, self._result_chart(), *self._plan_charts()] if self._solved else [table]

    def _description(self, point: DesignPoint, variants: Variants) -> str | None:
        if point.solution is None:
            return None
        changes = {a.key: a.change(point.values[a.key]) for a in self._design.axes}
        return self._kind.describe(variants.make(changes), point.solution)

    def _slices(self) -> dict[str, list[DesignPoint]]:
        """The points along the first key, for each combination of the other keys."""
        slices: dict[str, list[DesignPoint]] = {}
        for point in self._points:
            others = [display.value_text(each) for each in list(point.values.values())[1:]]
            slices.setdefault(", ".join(others), []).append(point)
        return slices

    def _series(
        self, points: Sequence[DesignPoint], read: Callable[[DesignPoint], float]
    ) -> list[float]:
        return [read(points[k]) for k in display.along(self._design.axes[0], points).values()]

    def _chart(self, title: str, unit: str, lines: list[charts.Curve], caption: str) -> Picture:
        axis = self._design.axes[0]
        places = list(display.along(axis, self._points))
        return charts.curves(title, (axis.label, unit), places, lines, caption)

    def _result_chart(self) -> Picture:
        reads = display.mean_of, display.margin_of, self._prediction
        lines = [
            charts.Curve(others or "simulated", *(self._series(points, read) for read in reads))
            for others, points in self._slices().items()
        ]
        others = ", ".join(axis.label for axis in self._design.axes[1:])
        caption = f"A band is the 95% interval.{f' A line is for one {others}.' if others else ''}"
        unit = with_unit(self.metric, f"mean {metric_words(self.metric)}")
        return self._chart(f"How {metric_words(self.metric)} moves", unit, lines, caption)

    def _plan_charts(self) -> list[Picture]:
        """A chart for each part of the plan, such as `price`, with a line for each number in it."""
        points = next(x for x in self._slices().values() if any(each.solution for each in x))
        numbers = {id(x): {p: v for p, v in _leaves(_plan(x)) if is_number(v)} for x in points}

        def read(path: tuple[str, ...], point: DesignPoint) -> float:
            return float(numbers[id(point)].get(path, math.nan))

        parts: dict[str, list[charts.Curve]] = {}
        for path in dict.fromkeys(path for each in numbers.values() for path in each):
            line = charts.Curve(
                ".".join(path[1:]) or path[0], self._series(points, partial(read, path))
            )
            parts.setdefault(path[0], []).append(line)
        others = dict(list(points[0].values.items())[1:])
        caption = f"With {display.world_text(self._design, others)}." if others else ""
        return [
            self._chart(f"How the plan's {part} moves", with_unit(part, part), lines, caption)
            for part, lines in list(parts.items())[:_MOST_PLAN_CHARTS]
        ]

    def _notes(self) -> list[str]:
        return [
            *super()._notes(),
            *self._design.notes(),
            *display.no_plan_notes(self._design, self._points),
        ]

    def _samples(self) -> Mapping[str, Outcomes]:
        return samples_of(self._points)

    def _settings(self) -> Mapping[str, Cell]:
        return {**self._sample, "metric": self.metric}

    def _flags(self) -> Flags:
        policy, has_plan = self._sample["policy"], getattr(self.scenario, "plan", None) is not None
        if policy not in (None, *self._kind.policies) or (policy == "given" and not has_plan):
            policy = UNRECORDED
        return [
            *display.vary_flags(self._design.axes),
            *{**self._settings(), "policy": policy}.items(),
        ]

    def _exit_status(self) -> int:
        return 0 if self._solved else 3


def _plan(point: DesignPoint) -> Mapping[str, Any]:
    return point.solution.plan if point.solution else {}


def _predicted(point: DesignPoint) -> Mapping[str, float]:
    return point.solution.predicted if point.solution else {}


def _leaves(plan: Mapping[str, Any]) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each value of a plan with the keys that lead to it. A table stands for its number of rows."""
    for key, value in plan.items():
        if isinstance(value, Mapping):
            yield from (((key, *path), each) for path, each in _leaves(value))
        elif not isinstance(value, list | tuple):
            yield (key,), value
        elif value and isinstance(value[0], Mapping):
            yield (f"number of {key}",), len(value)

"""The result of `stress`."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ....scenarios.display import Cell, Picture, counted
from ...planning import Planned
from ...report.metric_text import together
from ...report.wording import interval, number
from ...results.plan import PlanResult
from ...results.recipe import UNRECORDED, Flags
from ...results.result import Section
from ...running.settings import Settings
from ...statistics.metrics import Outcomes
from ...worlds import display
from ...worlds.designs import Design
from ...worlds.points import samples_of
from .sections import StressSections
from .study import Study
from .trials import FailureCriterion, Trial

if TYPE_CHECKING:
    import pandas as pd

_MOST_LOSERS = 3


class StressResult(PlanResult):
    """One plan in worlds that it was not made for.

    Attributes:
        metric: What it is judged by.
        points: For each world, its `values` and the plan's `status`, `metrics`, `regret` and
            whether it `fails`.
    """

    _verb = "stress"

    def __init__(
        self,
        planned: Planned,
        settings: Settings,
        design: Design,
        criterion: FailureCriterion,
        study: Study,
    ) -> None:
        super().__init__(planned)
        self.metric = criterion.metric
        self._seed = settings.seed
        self._replications = settings.replications or 0
        self._design = design
        self._criterion = criterion
        self._study = study
        self._points = [each.point for each in study.trials]
        self.points = [self._point(each) for each in study.trials]

    def to_frame(self) -> "pd.DataFrame":
        """For each world its values, and the plan's result and regret there."""
        import pandas as pd

        return pd.DataFrame(
            display.frame_row(point)
            | {"regret": regret.mean if regret else math.nan, "fails": self._criterion.fails(point)}
            for point, _, regret in self._study.trials
        )

    def _point(self, trial: Trial) -> dict[str, Any]:
        point, replanned, regret = trial
        benchmark = replanned and {"status": replanned.status, "mean": display.mean_of(replanned)}
        return point.to_dict() | {
            "regret": regret and regret._asdict(),
            "replanned": benchmark,
            "fails": self._criterion.fails(point),
        }

    def _data(self) -> Mapping[str, Any]:
        study, region = self._study, self._study.region
        return {
            **self._identity(),
            **self._settings(),
            "plan": self.plan,
            "design": self._design.name,
            "factors": [axis.key for axis in self._design.axes if axis.is_factor],
            "as_written": study.as_written and study.as_written.metrics,
            "points": self.points,
            "tornado": [each._asdict() for each in study.effects],
            "sobol": {key: index._asdict() for key, index in study.sobol.items()},
            "break_even": [each._asdict() for each in study.break_evens],
            "failing_ranges": [each._asdict() for each in study.failing],
            "failing_region": region
            and region._asdict() | {"conditions": [each._asdict() for each in region.conditions]},
        }

    def _findings(self) -> str:
        spread = f"{self._spread()} {self._ranking()}".strip()
        findings = [spread, self._failures(), *self._losses(), self._regret()]
        return "\n".join(filter(None, findings))

    def _spread(self) -> str:
        mean = display.mean_of(self._study.as_written)
        written = f"Its mean {self._words(self.metric)} is {number(mean)}"
        means = [point.result.mean for point in self._points if point.result is not None]
        if not means:
            return f"{written} as written."
        span = interval(min(means), max(means))
        return f"{written} as written, and {span} in {counted(len(means), 'other world')}."

    def _ranking(self) -> str:
        keys = [*self._study.sobol, *(x.key for x in self._study.effects if x.swing)]
        return f"What matters most is {keys[0]}." if keys and len(self._design.axes) > 1 else ""

    def _is_joint(self) -> bool:
        return len(self._firms) > 1 and "." not in self.metric

    def _failures(self) -> str:
        verdicts = [self._criterion.fails(point) for point in self._points]
        failed, judged = verdicts.count(True), len(verdicts) - verdicts.count(None)
        mean = f"the mean of {together(self._firms)}" if self._is_joint() else "its mean"
        rule, holds = "it cannot be carried out", "It can be carried out in each"
        if (threshold := self._criterion.threshold) is not None:
            worse = f"{'below' if self._criterion.sign > 0 else 'above'} {number(threshold)}"
            rule, holds = (
                f"{mean} is {worse}, or {rule}",
                f"{holds}, and {mean} is never {worse}",
            )
        if not failed:
            return f"{holds}."
        labels, region = self._design.labels(), self._study.region
        count = f"It fails in {failed:,} of {counted(judged, 'world')} ({rule})"
        if region is not None:
            conditions = " and ".join(
                f"{labels[key]} is {relation} {display.value_text(value)}"
                for key, relation, value in region.conditions
            )
            return f"{count}: in {region.failures:,} of the {region.worlds:,} where {conditions}."
        ranges = [
            f"{labels[key]} is {' to '.join(dict.fromkeys(map(display.value_text, ends)))}"
            for key, *ends in self._study.failing[:3]
        ]
        return f"{count}: where {', or where '.join(ranges)}." if ranges else f"{count}."

    def _losses(self) -> list[str]:
        """The firms that make a loss somewhere, which their sum would hide."""
        points = [x for x in (self._study.as_written, *self._points) if x and x.metrics]
        if not self._is_joint() or self.metric != self._kind.objective or not points:
            return []
        worst = {
            firm: min(
                ((display.firm_mean(x, self.metric, firm), x.values) for x in points),
                key=lambda pair: pair[0],
            )
            for firm in self._firms
        }
        losers = sorted((x for x in worst if worst[x][0] < 0), key=lambda firm: worst[firm][0])
        found = [
            f"For {firm}, the mean {self.metric} falls to {number(worst[firm][0])}, "
            f"with {display.world_text(self._design, worst[firm][1])}."
            for firm in losers[:_MOST_LOSERS]
        ]
        if rest := losers[_MOST_LOSERS:]:
            found.append(f"It falls below 0 for {counted(len(rest), 'more firm')}.")
        return found or [f"No single firm's mean {self.metric} is below 0 in any of them."]

    def _regret(self) -> str:
        regrets = [(x.regret.mean, x.point.values) for x in self._study.trials if x.regret]
        if not regrets:
            return ""
        most, values = max(regrets, key=lambda pair: pair[0])
        if most <= 0:
            return "Planning anew does better in none of them."
        world = display.world_text(self._design, values)
        return f"Its regret is at most {number(most)}, with {world}."

    def _evidence(self) -> list[Section]:
        return StressSections(self._study, self._design, self._criterion).all(self._replications)

    def _kind_pictures(self) -> list[Picture]:
        return []

    def _notes(self) -> list[str]:
        missing = display.no_plan_notes(self._design, self._points)
        return [*super()._notes(), *self._design.notes(), *missing, *self._study.notes]

    def _samples(self) -> Mapping[str, Outcomes]:
        return samples_of(self._points)

    def _settings(self) -> Mapping[str, Cell]:
        sample = {"seed": self._seed, "replications": self._replications}
        criterion = {"metric": self.metric, "threshold": self._criterion.threshold}
        return {"policy": self.policy, **sample, **criterion}

    def _flags(self) -> Flags:
        design, trials = self._design, self._study.trials
        flags = [*super()._flags(), ("no-regret", not any(each.replanned for each in trials))]
        if design.name == "worlds":
            return [*flags, ("worlds", UNRECORDED)]
        samples = len(design.worlds) if design.name == "sample" else None
        return [
            *flags,
            *display.vary_flags(() if design.name == "shocks" else design.axes),
            ("samples", samples),
        ]

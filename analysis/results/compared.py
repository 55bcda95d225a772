"""The result of `compare`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...scenarios.display import Cell, Table
from ...scenarios.registry import kind_named
from ...scenarios.scenario import Scenario
from ..estimates import Estimate, estimate, summarize
from ..metrics import direction
from ..report import charts
from ..report.wording import interval, number
from ..running.outcomes import Outcomes
from .result import Result, Section, frame

if TYPE_CHECKING:
    import pandas as pd


class CompareResult(Result):
    """Policies side by side, on the same customers.

    Attributes:
        metric: What they are ranked by.
        best: The one with the best mean; None if none has a plan.
        policies: The summary of the metric for each, best first.
    """

    _verb = "compare"

    def __init__(
        self,
        scenario: Scenario,
        metric: str,
        outcomes: Mapping[str, Outcomes],
        without_plan: Sequence[str],
        seed: int,
    ) -> None:
        self.scenario = scenario
        self.metric = metric
        self._kind = kind_named(scenario.kind)
        sign = direction(self._kind, metric)
        ranked = sorted(outcomes, key=lambda label: -sign * outcomes[label][metric].mean())
        self.best = ranked[0] if ranked else None
        self.policies = {label: summarize(outcomes[label][metric]) for label in ranked}
        self._outcomes = {label: outcomes[label] for label in ranked}
        self._without_plan = without_plan
        self._seed = seed

    def to_frame(self) -> "pd.DataFrame":
        """The summary of the metric for each policy."""
        return frame(self.policies, "policy")

    def _differences(self) -> dict[str, Estimate]:
        values = [each[self.metric] for each in self._outcomes.values()]
        pairs = len(values) * (len(values) - 1) / 2
        others = zip(list(self._outcomes)[1:], values[1:], strict=True)
        return {label: estimate(each - values[0], 0.05 / pairs) for label, each in others}

    def _data(self) -> Mapping[str, Any]:
        differences = [
            {"policy": label, "against": self.best, **difference._asdict()}
            for label, difference in self._differences().items()
        ]
        ranking = {"best": self.best, "policies": self.policies, "differences": differences}
        return {"kind": self.scenario.kind, "metric": self.metric, **ranking}

    def _answer(self) -> str:
        if self.best is None:
            return "No policy has a feasible plan."
        mean = number(self.policies[self.best]["mean"])
        close = [label for label, d in self._differences().items() if d.ci_low <= 0 <= d.ci_high]
        doubt = f", but the data cannot tell it from {', '.join(close)}" if close else ""
        return f"The best mean {self.metric} is that of {self.best}, {mean}{doubt}."

    def _sections(self) -> list[Section]:
        differences = self._differences()
        others = [m for m in self._kind.headline_metrics(self.scenario) if m != self.metric]
        rows: list[list[Cell]] = []
        for label, outcomes in self._outcomes.items():
            gap = differences.get(label)
            against = [gap.mean, interval(gap.ci_low, gap.ci_high)] if gap else [None, None]
            means = [float(outcomes[name].mean()) for name in others]
            rows.append([label, self.policies[label]["mean"], *against, *means])
        caption = "All meet the same customers. The intervals all hold at once with 95% confidence."
        columns = ["policy", self.metric, "against best", "interval", *others]
        sections: list[Section] = [Table("Policies compared", columns, rows, caption)]
        if differences:
            axis = f"mean {self.metric} less that of {self.best}"
            sections.append(
                charts.intervals("Difference from the best", axis, differences, caption)
            )
        return sections

    def _notes(self) -> list[str]:
        return [*super()._notes(), *(f"{label} found no plan." for label in self._without_plan)]

    def _settings(self) -> Mapping[str, Cell]:
        return {"seed": self._seed}

    def _exit_status(self) -> int:
        return 3 if self.best is None else 0

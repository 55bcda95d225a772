"""The result of `simulate`."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ...scenarios.display import Cell, Picture, Table
from ..estimates import summarize
from ..metrics import count_of, direction
from ..planning import Planned
from ..precision import Precision
from ..report import charts
from ..report.wording import interval, number
from ..risk import risk_of
from ..running.outcomes import Outcomes
from ..running.settings import Settings
from .result import Section, frame
from .solved import PlanResult

if TYPE_CHECKING:
    import pandas as pd


class SimulateResult(PlanResult):
    """What happened to a plan under randomness.

    Attributes:
        seed: The seed.
        replications: How many were played; 0 if there is no plan.
        metrics: For each metric its `mean`, `se`, 95% interval (`ci_low`, `ci_high`), `sd` and
            percentiles (`p05`, `p50`, `p95`).
    """

    _verb = "simulate"

    def __init__(
        self,
        planned: Planned,
        settings: Settings,
        outcomes: Outcomes,
        metric: str | None = None,
        precision: Precision | None = None,
    ) -> None:
        super().__init__(planned)
        self.seed = settings.seed
        self.replications = count_of(outcomes)
        self.metrics = {name: summarize(values) for name, values in outcomes.items()}
        self._outcomes = outcomes
        self._metric = metric or self._kind.objective
        self._precision = precision

    def to_frame(self) -> "pd.DataFrame":
        """The summary of each metric."""
        return frame(self.metrics, "metric")

    def samples(self) -> "pd.DataFrame":
        """Each metric's value in each replication. Replications are numbered from 1."""
        import pandas as pd

        index = pd.RangeIndex(1, self.replications + 1, name="replication")
        return pd.DataFrame(dict(self._outcomes), index=index)

    def _data(self) -> Mapping[str, Any]:
        sample = {"seed": self.seed, "replications": self.replications}
        data = {**self._identity(), **sample, "plan": self.plan, "metrics": self.metrics}
        if self._outcomes:
            risk = risk_of(self._outcomes[self._metric], direction(self._kind, self._metric))
            data["risk"] = {"metric": self._metric, **risk}
        if self._precision is not None:
            data["precision"] = {**vars(self._precision), "reached": self._precision.reached}
        return data

    def _findings(self) -> str:
        metric = self._metric
        summary = self.metrics[metric]
        if summary["sd"] == 0:
            return f"Its {metric} was {number(summary['mean'])} in every replication."
        worse, tail = ("below", "p05") if direction(self._kind, metric) > 0 else ("above", "p95")
        return (
            f"Its mean {metric} is {number(summary['mean'])} "
            f"(95% interval {interval(summary['ci_low'], summary['ci_high'])}), "
            f"and one time in twenty it is {worse} {number(summary[tail])}."
        )

    def _evidence(self) -> list[Section]:
        rows = [
            (name, s["mean"], s["ci_high"] - s["mean"], s["sd"], s["p05"], s["p50"], s["p95"])
            for name, s in self.metrics.items()
        ]
        columns = ["metric", "mean", "±", "sd", "5%", "median", "95%"]
        caption = f"{self.replications:,} replications. ± is half the 95% interval of the mean."
        return [Table("Simulated", columns, rows, caption), self._distribution()]

    def _distribution(self) -> Picture:
        metric = self._metric
        return charts.distribution(metric, self._outcomes[metric], self.predicted.get(metric))

    def _kind_pictures(self) -> list[Picture]:
        return self._pictures_of(self._outcomes, self.seed)

    def _notes(self) -> list[str]:
        precision = self._precision
        if precision is None or precision.reached:
            return super()._notes()
        remedy = "Ask for less, as an amount."
        if math.isfinite(precision.needed):
            needed = number(float(f"{precision.needed:.2g}"))
            remedy = f"That takes about {needed} replications: allow as many, or ask for less."
        missed = (
            f"The mean {precision.metric} is known to ± {number(precision.half_width)}, "
            f"not to the ± {number(precision.target)} that was asked for. {remedy}"
        )
        return [*super()._notes(), missed]

    def _samples(self) -> Mapping[str, Outcomes]:
        return {self.policy: self._outcomes} if self._outcomes else {}

    def _settings(self) -> Mapping[str, Cell]:
        return {"policy": self.policy, "seed": self.seed, "replications": self.replications}

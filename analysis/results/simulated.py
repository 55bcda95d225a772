"""The result of `simulate`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ...scenarios.display import Cell, Picture, Table
from ..estimates import summarize
from ..metrics import direction
from ..planning import Planned
from ..report import charts
from ..report.wording import interval, number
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

    def __init__(self, planned: Planned, settings: Settings, outcomes: Outcomes) -> None:
        super().__init__(planned)
        self.seed = settings.seed
        self.replications = len(next(iter(outcomes.values()), ()))
        self.metrics = {name: summarize(values) for name, values in outcomes.items()}
        self._outcomes = outcomes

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
        return {**self._identity(), **sample, "plan": self.plan, "metrics": self.metrics}

    def _findings(self) -> str:
        objective = self._kind.objective
        summary = self.metrics[objective]
        if summary["sd"] == 0:
            return f"Its {objective} was {number(summary['mean'])} in every replication."
        worse, tail = ("below", "p05") if direction(self._kind, objective) > 0 else ("above", "p95")
        return (
            f"Its mean {objective} is {number(summary['mean'])} "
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
        objective = self._kind.objective
        return charts.distribution(
            objective, self._outcomes[objective], self.predicted.get(objective)
        )

    def _kind_pictures(self) -> list[Picture]:
        return self._pictures_of(self._outcomes, self.seed)

    def _settings(self) -> Mapping[str, Cell]:
        return {"policy": self.policy, "seed": self.seed, "replications": self.replications}

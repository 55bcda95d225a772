"""The result of `simulate`."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ....scenarios.display import Cell, Picture, Table
from ...planning import Planned
from ...report import charts
from ...report.metric_text import amount, metric_words
from ...report.wording import decimals_for, estimated, in_words, known_decimals, number, percent
from ...results.plan import PlanResult
from ...results.recipe import Flags
from ...results.result import Section, frame
from ...running.settings import Settings
from ...statistics.estimates import estimate, paired, summarize
from ...statistics.metrics import Outcomes, count_of, direction
from ...statistics.risk import risk_of
from .precision import PrecisionReport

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
        precision: PrecisionReport | None = None,
    ) -> None:
        super().__init__(planned)
        self.seed = settings.seed
        self.replications = count_of(outcomes)
        self.metrics = {name: summarize(values) for name, values in outcomes.items()}
        self._outcomes, self._sample = outcomes, (outcomes, settings.seed)
        self._metric = metric or self._kind.objective
        self._precision = precision
        self._asked_replications = settings.replications

    def to_frame(self) -> "pd.DataFrame":
        """The summary of each metric."""
        return frame(self.metrics, "metric")

    def samples(self) -> "pd.DataFrame":
        """Each metric's value in each replication. Replications are numbered from 1."""
        import pandas as pd

        index = pd.RangeIndex(1, self.replications + 1, name="replication")
        return pd.DataFrame(dict(self._outcomes), index=index)

    def _data(self) -> Mapping[str, Any]:
        data = {**self._identity(), **self._settings(), "plan": self.plan, "metrics": self.metrics}
        if self._outcomes:
            risk = risk_of(self._outcomes[self._metric], direction(self._kind, self._metric))
            data["risk"] = {"metric": self._metric, **risk}
        if self._precision is not None:
            data["precision"] = {**vars(self._precision), "reached": self._precision.reached}
        return data

    def _findings(self) -> str:
        # Where the metric is certain, the risk lies in the others, so they join the answer.
        between = "\n" if self._varies(self._metric) else " "
        return between.join(filter(None, [self._outcome(), self._other_means()]))

    def _outcome(self) -> str:
        """What the plan earns, how sure that is, and its risk."""
        metric, values = self._metric, self._outcomes[self._metric]
        mean, words = estimate(values), self._words(metric)
        if self.replications == 1:
            return f"In a single replication, its {words} was {number(mean.mean)}."
        if not self._varies(metric):
            return f"Its {words} was {number(mean.mean)} in every replication."
        sign = direction(self._kind, metric)
        worse, tail = ("below", "p05") if sign > 0 else ("above", "p95")
        edge = number(self.metrics[metric][tail], known_decimals(mean))
        risk = f"one time in twenty it is {worse} {edge}"
        if chance := risk_of(values, sign)["loss_probability"]:
            risk += f", and the chance of a loss is {percent(chance)}"
        return f"Its mean {words} is {estimated(mean, '95%')}; {risk}."

    def _headlines(self) -> list[str]:
        names = dict.fromkeys([self._metric, *self._kind.headline_metrics(self.scenario)])
        return [name for name in names if name in self.metrics]

    def _other_means(self) -> str:
        families: dict[str, list[str]] = {}
        for metric in self._headlines()[1:]:
            family, _, owner = metric.partition(".")
            mean = estimate(self._outcomes[metric])
            text = amount(metric, mean.mean, min(known_decimals(mean), decimals_for([mean.mean])))
            families.setdefault(family, []).append(f"{text} for {owner}" if owner else text)
        means = [f"{metric_words(x)} {in_words(amounts)}" for x, amounts in families.items()]
        return f"On average: {'; '.join(means)}." if means else ""

    def _varies(self, metric: str) -> bool:
        values = self._outcomes[metric]
        return bool(paired(values, np.full_like(values, values[0])).any())

    def _evidence(self) -> list[Section]:
        rows = [
            (name, s["mean"], s["ci_high"] - s["mean"], s["sd"], s["p05"], s["p50"], s["p95"])
            for name, s in self.metrics.items()
        ]
        columns = ["metric", "mean", "±", "sd", "5%", "median", "95%"]
        caption = f"{self.replications:,} replications. ± is half the 95% interval of the mean."
        return [Table("Simulated", columns, rows, caption, "row"), *self._distribution()]

    def _distribution(self) -> list[Picture]:
        """The chart of the first main metric that varies, if any does."""
        metric = next(filter(self._varies, self._headlines()), None)
        if metric is None:
            return []
        return [charts.distribution(metric, self._outcomes[metric], self.predicted.get(metric))]

    def _notes(self) -> list[str]:
        precision = self._precision
        if precision is None or precision.reached:
            return super()._notes()
        remedy = "Ask for less, as an amount."
        if math.isfinite(precision.needed):
            needed = number(float(f"{precision.needed:.2g}"))
            remedy = f"That takes about {needed} replications: allow as many, or ask for less."
        missed = (
            f"The mean {metric_words(precision.metric)} is known to "
            f"± {number(precision.half_width)}, not to the ± {number(precision.target)} "
            f"that was asked for. {remedy}"
        )
        return [*super()._notes(), missed]

    def _samples(self) -> Mapping[str, Outcomes]:
        return {self.policy: self._outcomes} if self._outcomes else {}

    def _settings(self) -> Mapping[str, Cell]:
        return {"policy": self.policy, "seed": self.seed, "replications": self.replications}

    def _flags(self) -> Flags:
        metric = None if self._metric == self._kind.objective else self._metric
        own = {"replications": self.replications or None, "metric": metric}
        return list((dict(super()._flags()) | own).items())

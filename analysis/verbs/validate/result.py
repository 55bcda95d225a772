"""The result of `validate`."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ....scenarios.display import Cell, Table, counted
from ...planning import Planned
from ...report.metric_text import metric_words
from ...report.wording import decimals_for, number, percent
from ...results.recipe import Flags
from ...results.result import Section, frame
from ...running.settings import Settings
from ...statistics.metrics import Outcomes
from ...statistics.verdicts import Check
from ..simulate.result import SimulateResult

if TYPE_CHECKING:
    import pandas as pd


class ValidateResult(SimulateResult):
    """Each prediction beside the simulation, with a verdict.

    Attributes:
        passed: Whether there is a plan, and no exact prediction is a `mismatch`.
        error_rate: The most chance that a correct model has of any mismatch at all.
    """

    _verb = "validate"

    def __init__(
        self,
        planned: Planned,
        settings: Settings,
        outcomes: Outcomes,
        checks: Sequence[Check],
        error_rate: float,
    ) -> None:
        super().__init__(planned, settings, outcomes)
        self.passed = planned.solution.has_plan and all(c.verdict != "mismatch" for c in checks)
        self.error_rate = error_rate
        self._checks = checks

    def to_frame(self) -> "pd.DataFrame":
        """The checks."""
        rows = {check.metric: check.to_dict() for check in self._checks}
        return frame(rows, "metric").drop(columns="metric", errors="ignore")

    def _data(self) -> Mapping[str, Any]:
        verdict = {"error_rate": self.error_rate, "passed": self.passed, "plan": self.plan}
        checks = [check.to_dict() for check in self._checks]
        return {**self._identity(), **self._settings(), **verdict, "checks": checks}

    def _findings(self) -> str:
        checked = " ".join(filter(None, [self._exact_finding(), self._approximate_finding()]))
        return "\n".join(filter(None, [super()._findings(), checked]))

    def _exact_finding(self) -> str:
        verdicts = Counter(check.verdict for check in self._checks)
        count = len(self._checks) - verdicts["bias"]
        exact = counted(count, "exact prediction")
        if verdicts["mismatch"]:
            first = next(check.metric for check in self._checks if check.verdict == "mismatch")
            wrong = f"{verdicts['mismatch']} of {exact}, first the {metric_words(first)}"
            return f"The simulation contradicts {wrong}."
        if verdicts["inconclusive"]:
            rest = f"It takes more replications to confirm {'them' if count > 1 else 'it'}."
            if verdicts["agrees"]:
                close = f"It agrees closely with {verdicts['agrees']}"
                rest = f"{close}, and it takes more replications to confirm the rest."
            return f"The simulation finds no fault in {exact}. {rest}"
        if count > 1:
            return f"The simulation agrees with all {exact}."
        return "The simulation agrees with the one exact prediction." * count

    def _approximate_finding(self) -> str:
        for check in self._checks:
            if check.verdict == "bias" and check.metric == self._kind.objective:
                error = "but within the simulation's interval"
                if not check.ci_low <= check.predicted <= check.ci_high:
                    side = "high" if check.predicted > check.mean else "low"
                    error = f"and {_size(check, abs(check.predicted - check.mean))} too {side}"
                return f"The model's {metric_words(check.metric)} is approximate, {error}."
        return ""

    def _evidence(self) -> list[Section]:
        checks = sorted(self._checks, key=lambda check: check.verdict != "mismatch")
        columns = ["metric", "predicted", "simulated", "low", "high", "verdict"]
        rows: list[list[Cell]] = [
            [c.metric, c.predicted, c.mean, c.ci_low, c.ci_high, _verdict(c)] for c in checks
        ]
        caption = (
            f"{counted(self.replications, 'replication')}. Low to high is the mean's interval."
        )
        if any(check.basis == "exact" for check in checks):
            confidence = f"{100 * (1 - self.error_rate):g}%"
            caption += f" Those of exact predictions hold at once with {confidence} confidence."
        if any(check.basis == "approximate" for check in checks):
            caption += (
                " An approximate one has a 95% interval and a bias: predicted less simulated."
            )
        table = Table("Predicted against simulated", columns, rows, caption, "row")
        return [table, *self._distribution()]

    def _flags(self) -> Flags:
        claims = {c.metric: c.predicted for c in self._checks}
        is_own = any(claims[x] != self.predicted.get(x) for x in claims.keys() & self.metrics)
        predicted = [("predicted", f"{metric}={mean!r}") for metric, mean in claims.items()]
        return [*super()._flags(), ("error-rate", self.error_rate), *predicted * is_own]

    def _exit_status(self) -> int:
        return super()._exit_status() or int(not self.passed)


def _verdict(check: Check) -> str:
    """A bias comes with its margin, as much of it may be chance."""
    if check.verdict != "bias":
        return check.verdict
    bias, margin = check.predicted - check.mean, check.ci_high - check.mean
    doubt = f" ± {_size(check, margin)}" if 0 < check.se < math.inf else ""
    return f"bias {'+' if bias >= 0 else '-'}{_size(check, abs(bias))}{doubt}"


def _size(check: Check, amount: float) -> str:
    """An amount as a share of the simulated mean, if that is well known and near the prediction."""
    mean = abs(check.mean)
    if mean > max(10 * check.se, 2 * abs(check.predicted - check.mean), 1e-9):
        return percent(amount / mean)
    return number(amount, decimals_for([amount], digits=2))

"""The result of `validate`."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...scenarios.display import Table, counted
from ..planning import Planned
from ..report.wording import interval, number
from ..running.outcomes import Outcomes
from ..running.settings import Settings
from ..verdicts import Check
from .result import Section, frame
from .simulated import SimulateResult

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
        sample = {
            "seed": self.seed,
            "replications": self.replications,
            "error_rate": self.error_rate,
        }
        checks = [check.to_dict() for check in self._checks]
        return {
            **self._identity(),
            **sample,
            "passed": self.passed,
            "plan": self.plan,
            "checks": checks,
        }

    def _findings(self) -> str:
        verdicts = Counter(check.verdict for check in self._checks)
        exact = counted(len(self._checks) - verdicts["bias"], "exact prediction")
        sentences = [super()._findings()]
        if verdicts["mismatch"]:
            first = next(check.metric for check in self._checks if check.verdict == "mismatch")
            sentences.append(
                f"The simulation contradicts {verdicts['mismatch']} of {exact}, first {first}."
            )
        elif verdicts["inconclusive"]:
            sentences.append(
                f"It takes more replications to judge {verdicts['inconclusive']} of {exact}."
            )
        elif verdicts["agrees"]:
            sentences.append(f"The simulation agrees with the model's {exact}.")
        sentences += [
            f"The model's {check.metric} is approximate, and off by {_bias(check)}."
            for check in self._checks
            if check.verdict == "bias" and check.metric == self._kind.objective
        ]
        return " ".join(sentences)

    def _evidence(self) -> list[Section]:
        checks = sorted(self._checks, key=lambda check: check.verdict != "mismatch")
        columns = ["metric", "predicted", "simulated", "interval", "verdict"]
        rows = [
            [c.metric, c.predicted, c.mean, interval(c.ci_low, c.ci_high), c.verdict]
            for c in checks
        ]
        caption = f"{self.replications:,} replications."
        if any(check.basis == "exact" for check in checks):
            confidence = f"{100 * (1 - self.error_rate):g}%"
            caption += f" The exact ones' intervals all hold at once with {confidence} confidence."
        if any(check.basis == "approximate" for check in checks):
            columns.append("bias")
            for row, check in zip(rows, checks, strict=True):
                row.append(_bias(check) if check.basis == "approximate" else "")
            caption += (
                " An approximate one has a 95% interval; its bias is predicted less simulated."
            )
        table = Table("Predicted against simulated", columns, rows, caption)  # type: ignore[arg-type]
        return [table, self._distribution()]

    def _exit_status(self) -> int:
        return super()._exit_status() or int(not self.passed)


def _bias(check: Check) -> str:
    bias = check.predicted - check.mean
    if abs(check.mean) > 10 * check.se and abs(check.mean) > 1e-9:
        return f"{100 * bias / abs(check.mean):+.2f}%"
    return f"{'+' if bias > 0 else ''}{number(bias)}"

"""Testing a prediction against a sample.

Student's test fails on rare events: a sample that happened to miss them has too low a mean and too
low a variance at once. So, as Wilson's interval does for a proportion, the test uses the variance
that would hold if the prediction were true. A difference d that unseen events of size h make up
adds |d| h to the variance s², and a prediction stands while

    |d| ≤ t √((s² + |d| h) / n).

For a well-behaved metric in a large sample the new term fades, and this is Student's test.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...sim.arrays import Floats
from .estimates import ROUNDING, critical_value, estimate

Verdict = Literal["agrees", "mismatch", "inconclusive", "bias"]

PRECISION = 0.05
"""An interval wider than this share of the metric's size, on either side, is inconclusive."""


@dataclass(frozen=True)
class Check:
    """One prediction beside the simulated mean, with the interval by which it is judged."""

    metric: str
    predicted: float
    mean: float
    se: float
    ci_low: float
    ci_high: float
    basis: Literal["exact", "approximate"]
    verdict: Verdict

    def to_dict(self) -> dict[str, object]:
        """The check, and for an approximate one the bias: predicted less simulated."""
        if self.basis == "exact":
            return dict(vars(self))
        return vars(self) | {
            "bias": self.predicted - self.mean,
            "bias_low": self.predicted - self.ci_high,
            "bias_high": self.predicted - self.ci_low,
        }


def measure_bias(metric: str, predicted: float, values: Floats) -> Check:
    """Set an approximate prediction beside the 95% interval. This never fails."""
    return Check(metric, predicted, *estimate(values), "approximate", "bias")


def judge(
    metric: str,
    predicted: float,
    values: Floats,
    *,
    swing: float,
    error_rate: float,
    at_most: bool = False,
) -> Check:
    """Test an exact prediction of the mean of `values`.

    Args:
        metric: What the check is called.
        predicted: The mean that is claimed.
        values: One for each replication.
        swing: About how far a rare event would move a value; 0 if nothing random touches them.
        error_rate: The chance of a mismatch that a true claim may have.
        at_most: The claim is only that the mean is no higher.
    """
    mean, se, _, _ = estimate(values)
    size = max(abs(predicted), swing, float(values.std()))
    margin = _margin(values, swing, error_rate) + ROUNDING * max(size, abs(mean), 1.0)
    verdict: Verdict = "agrees"
    if not (mean - predicted if at_most else abs(mean - predicted)) <= margin:
        verdict = "mismatch"
    elif margin > max(PRECISION * size, 2 * ROUNDING) and not (
        at_most and mean + margin < predicted
    ):
        verdict = "inconclusive"
    return Check(metric, predicted, mean, se, mean - margin, mean + margin, "exact", verdict)


def _margin(values: Floats, swing: float, error_rate: float) -> float:
    """The largest |d| that the test lets stand."""
    deviations = np.abs(values - np.median(values))
    unusual = int(np.count_nonzero(deviations > ROUNDING * max(abs(values[0]), 1.0)))
    if not unusual and not swing:
        return 0.0
    if len(values) < 2:
        return math.inf
    # h is twice the size of the deviations that make up the variance, or while few have been seen,
    # what the kind says that they could be.
    seen = 2 * float((deviations**3).sum() / (deviations**2).sum()) if unusual else 0.0
    h = max(seen, swing / (1 + unusual))
    spread = critical_value(len(values), error_rate) ** 2 / len(values)
    return spread * h / 2 + math.sqrt((spread * h / 2) ** 2 + spread * float(values.var(ddof=1)))


def sd_influence(values: Floats) -> Floats:
    """Values whose mean is the sd of `values`, and whose standard error is that of the sd."""
    sd = float(values.std(ddof=1)) if len(values) > 1 else 0.0
    squares = (values - values.mean()) ** 2
    return sd + (squares - squares.mean()) / (2 * sd) if sd else np.zeros(len(values))

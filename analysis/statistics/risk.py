"""Measures of a metric's distribution: mean, CVaR, value at risk and the chance of a loss.

Each is written as the mean of one score for each replication (the measure plus its influence
function), so that standard errors and paired differences work alike for all of them.
"""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ...sim.arrays import Floats

TAIL = 0.05


class Measure(NamedTuple):
    """A way to sum up a metric in one number."""

    wording: str
    """Its name in a sentence, with {} for the metric's."""
    influence: Callable[[Floats], Floats]
    """From values to scores, both of which are better when higher."""
    is_chance: bool = False
    """Whether it is the chance of something bad, rather than an amount of the metric."""

    def direction(self, sign: int) -> int:
        """1 if more of the measure is better and -1 if less is; `sign` is that of the metric."""
        return -1 if self.is_chance else sign

    def scores(self, values: Floats, sign: int) -> Floats:
        """Numbers whose mean is the measure of `values`, and whose standard error is its own."""
        return self.direction(sign) * self.influence(sign * values)


def _tail_mean(values: Floats) -> Floats:
    """CVaR in Rockafellar and Uryasev's form, q + E min(X - q, 0) / α, with q the α quantile."""
    place = math.ceil(TAIL * len(values)) - 1
    cut = float(np.partition(values, place)[place])
    return cut + np.minimum(values - cut, 0) / TAIL


def _quantile(values: Floats) -> Floats:
    """Value at risk in Bahadur's form, q + (α - [X ≤ q]) / f(q), with f from nearby quantiles."""
    low, cut, high = np.quantile(values, [TAIL / 2, TAIL, 1.5 * TAIL]).tolist()
    below = (values <= cut).astype(np.float64)
    scores: Floats = cut + (below.mean() - below) * (high - low) / TAIL
    return scores


MEASURES: Mapping[str, Measure] = {
    "mean": Measure("mean {}", lambda values: values),
    "tail_mean": Measure("mean {} of the worst 5%", _tail_mean),
    "tail_quantile": Measure("{} at the edge of the worst 5%", _quantile),
    "loss_probability": Measure(
        "chance of a negative {}", lambda values: np.where(values < 0, -1.0, 0.0), is_chance=True
    ),
}


def risk_of(values: Floats, sign: int) -> dict[str, float | None]:
    """CVaR, the mean of the worst 5%, and where more is better the chance of a loss."""
    return {
        "tail_mean": float(MEASURES["tail_mean"].scores(values, sign).mean()) + 0.0,
        "loss_probability": float((values < 0).mean()) if sign > 0 else None,
    }

"""Means with their intervals."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from ...sim.arrays import Floats

FIRST_SAMPLE = 100
"""The size of the first stage of a sequential procedure."""

ROUNDING = 1e-9


class Estimate(NamedTuple):
    """A sample mean, its standard error and Student's interval, which is endless for one value."""

    mean: float
    se: float
    ci_low: float
    ci_high: float

    @property
    def excludes_zero(self) -> bool:
        """Whether the interval tells the mean from 0."""
        return self.ci_low > 0 or self.ci_high < 0


def critical_value(replications: int, error_rate: float) -> float:
    """The t for which mean ± t se misses the truth with chance `error_rate`."""
    return float(-stdtrit(replications - 1, error_rate / 2)) if replications > 1 else math.inf


def estimate(values: Floats, error_rate: float = 0.05) -> Estimate:
    """Estimate the mean of independent values."""
    # Measuring from one of the values keeps a constant exact, with a standard error of 0.
    shifted = values - values[0]
    mean = float(values[0] + shifted.mean())
    if len(values) < 2:
        return Estimate(mean, math.inf, -math.inf, math.inf)
    se = float(shifted.std(ddof=1)) / math.sqrt(len(values))
    margin = critical_value(len(values), error_rate) * se
    return Estimate(mean, se, mean - margin, mean + margin)


def paired(values: Floats, others: Floats) -> Floats:
    """`values` less `others` in the replications that both have, without rounding error."""
    count = min(len(values), len(others))
    differences = values[:count] - others[:count]
    return np.where(np.abs(differences) <= ROUNDING * np.abs(values[:count]), 0.0, differences)


def summarize(values: Floats) -> dict[str, float]:
    """The mean with its 95% interval, and the spread of single replications."""
    mean = estimate(values)
    ordered = np.sort(values)  # several times quicker than np.quantile, which interpolates alike
    places = np.array([0.05, 0.5, 0.95]) * (len(values) - 1)
    below = ordered[places.astype(int)]
    p05, p50, p95 = (below + places % 1 * (ordered[np.ceil(places).astype(int)] - below)).tolist()
    sd = mean.se * math.sqrt(len(values))
    return {**mean._asdict(), "sd": sd, "p05": p05, "p50": p50, "p95": p95}

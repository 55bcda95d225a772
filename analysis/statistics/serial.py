"""The interval of a sum over periods that depend on one another.

The long-run variance is the mean square of the lowest cosine transforms, and Student's t has as
many degrees of freedom as there are of them: the equal-weighted cosine test of Lazarus, Lewis,
Stock and Watson (Journal of Business & Economic Statistics 36, 2018), with 0.4 T^(2/3) terms.
"""

import math

import numpy as np

from ...sim.arrays import Floats
from .estimates import Estimate, critical_value

_FEWEST_PERIODS = 5
"""Fewer may all lie within one run of high or low values, and get an endless interval."""


def serial_total(values: Floats, error_rate: float = 0.05) -> Estimate:
    """The sum of a series, and the interval for what such a stretch sums to on average."""
    periods, total = len(values), float(values.sum())
    if periods < _FEWEST_PERIODS:
        return Estimate(total, math.inf, -math.inf, math.inf)
    terms = max(round(0.4 * periods ** (2 / 3)), 2)
    angles = np.outer(np.arange(1, terms + 1), np.arange(periods) + 0.5) * np.pi / periods
    transforms = np.cos(angles) @ (values - values.mean())
    se = math.sqrt(2 * np.mean(transforms**2))
    margin = critical_value(terms + 1, error_rate) * se
    return Estimate(total, se, total - margin, total + margin)

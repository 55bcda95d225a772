"""Drawing from any distribution, fast enough to do for every customer.

A customer draws a standard normal score z, and looks up the value x = F⁻¹(Φ(z)). Correlating two
scores gives a Gaussian copula. A discrete distribution is exact. A continuous one is interpolated
between 8,193 scores, which is within a millionth or so of its spread.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ...models.distributions import Distribution
from ...sim.arrays import Floats
from ...sim.compiled import both_engines
from ...sim.draws import normal

_STEPS = 8192
_REACH = 7.0


class Quantiles(NamedTuple):
    """A distribution in a form that the kernel can read."""

    values: Floats
    discrete: bool


@lru_cache(maxsize=64)
def tabulate(distribution: Distribution) -> Quantiles:
    """Prepare a distribution for `draw` and `value_at`."""
    if distribution.atoms is not None:
        return Quantiles(distribution.atoms, True)
    return tabulate_quantiles(distribution.quantile)


def tabulate_quantiles(quantile: Callable[[Floats], Floats]) -> Quantiles:
    """The same, for a continuous distribution of which only the quantile function is known."""
    return Quantiles(quantile(ndtr(np.linspace(-_REACH, _REACH, _STEPS + 1))), False)


@both_engines
def value_at(quantiles: Quantiles, score: float) -> float:
    """The value that is as far into the distribution as `score` is into the standard normal."""
    values = quantiles.values
    if quantiles.discrete:
        below = 0.5 * math.erfc(-score / math.sqrt(2.0)) if len(values) > 1 else 0.0
        return float(values[min(int(below * len(values)), len(values) - 1)])
    place = (min(max(score, -_REACH), _REACH) + _REACH) * (_STEPS / (2 * _REACH))
    step = min(int(place), _STEPS - 1)
    return float(values[step] + (place - step) * (values[step + 1] - values[step]))


@both_engines
def draw(quantiles: Quantiles, key: int, position: int) -> float:
    """A draw from the distribution."""
    return value_at(quantiles, normal(key, position))


@both_engines
def correlated(score: float, independent: float, correlation: float) -> float:
    """A standard normal score with that correlation to `score`, made from an independent one."""
    return correlation * score + math.sqrt(1.0 - correlation * correlation) * independent

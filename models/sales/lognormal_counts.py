"""Counts that are Poisson around a lognormal rate (Aitchison and Ho, Biometrika 76(4), 1989)."""

from typing import NamedTuple

import numpy as np
from scipy.special import digamma, ndtri

from ..arrays import Floats
from ..groups import Groups
from .sums import ratio


class Residuals(NamedTuple):
    """The slope and the curvature of each count's likelihood, in the mean of its log rate.

    `score / weight` is the log of units over their forecast where counts are large, and stays
    finite at 0. Its variance is `1 / weight`.
    """

    score: Floats
    weight: Floats

    def pairs(self, groups: Groups) -> Floats:
        """Over pairs of series in a group: the sums of products of scores, and of weights.

        Their ratio is the covariance of the pairs' shocks. They come by group and period.
        """
        return np.array([groups.sum(each) ** 2 - groups.sum(each**2) for each in self])


def residuals(units: Floats, median: Floats, variance: Floats | float) -> Residuals:
    """Of counts whose rate has this median, and this variance in logs. A median of 0 has none.

    The rate m that a count y suggests solves log m = log median + σ² (y - m) + v / 2, where
    v = σ² / (1 + σ² m): the Gaussian variational approximation (Hall, Ormerod and Wand, 2011).
    """
    is_seen = median > 0
    prior, pull = np.log(np.where(is_seen, median, 1.0)), variance * units
    log_rate = (prior + pull * np.log(np.maximum(units, 1e-9))) / (1 + pull)
    for _ in range(5):
        spread = variance * np.exp(log_rate)
        gap = prior + pull - spread + variance / (2 + 2 * spread) - log_rate
        log_rate = log_rate + np.clip(gap / (1 + spread), -3, 2)
    rate = np.exp(log_rate)
    return Residuals((units - rate) * is_seen, rate / (1 + variance * rate) * is_seen)


def quantile(mean: Floats, variance: Floats, share: float) -> Floats:
    """The least whole k with P(count ≤ k) ≥ share. `variance` is that of the log rate.

    A count is at most k when a gamma draw of shape k + 1 exceeds the rate. The difference of their
    logarithms is near normal, and the Cornish-Fisher expansion allows for its skew.
    """
    z, centre = float(ndtri(1 - share)), np.log(np.maximum(mean, 1e-300)) - variance / 2
    low = np.full(np.shape(mean), -1.0)
    high = np.ceil((mean + 5 * np.sqrt(mean) + 5) * np.exp(abs(z) * np.sqrt(variance)))
    for _ in range(int(np.log2(high.max(initial=1.0) + 1)) + 1):
        middle = np.ceil((low + high) / 2)
        shape = middle + 1
        second = 1 / shape**2 + 1 / (shape + 0.52)  # ψ'(shape) and ψ''(shape), within 2%
        third = -2 / shape**3 - 1 / (shape + 0.56) ** 2
        spread = second + variance
        point = digamma(shape) + z * np.sqrt(spread) + (z * z - 1) / 6 * ratio(third, spread)
        is_enough = point >= centre
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
    return np.asarray(abs(high))  # rounding up leaves -0

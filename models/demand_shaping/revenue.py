"""Marginal revenue r'(y) as a table, where r(y) = y θ(y) is what a step of quality brings in."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ..arrays import Floats
from ..distributions import Distribution, Uniform
from ..quality.hull import lower_hull


class MarginalRevenue(NamedTuple):
    """A falling function of the share y: straight between its points, and beyond its ends."""

    shares: Floats
    values: Floats
    peak_share: float
    """About the y at which r is highest. No best plan sells to more."""
    peak_threshold: float
    """About θ there, which is a natural unit of valuation."""


@lru_cache(maxsize=32)
def marginal_revenue(valuation: Distribution) -> MarginalRevenue:
    """The slope of the concave hull of r, up to just past its peak."""
    if isinstance(valuation, Uniform):
        below = np.array([1.0, 0.5, 0.0])  # r is a parabola, so two chords give its slope exactly
    else:
        below = np.append(1.0, expit(np.arange(19, -14, -0.004)))
    shares, thresholds = 1 - below, valuation.quantile(below)
    revenue = np.append(0.0, shares[1:] * thresholds[1:])
    corners = lower_hull(shares, -revenue)
    slopes = np.repeat(np.diff(revenue[corners]) / np.diff(shares[corners]), np.diff(corners))
    kept = max(int((slopes > 0).sum()) + 2, 2)
    middles = (shares[1:] + shares[:-1]) / 2
    peak = 1 + int(revenue[1:].argmax())
    unit = max(thresholds[peak], 1e-3 * abs(slopes[0])) or 1.0
    return MarginalRevenue(middles[:kept], slopes[:kept], float(shares[peak]), float(unit))

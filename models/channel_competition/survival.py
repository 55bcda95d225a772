"""A continuous distribution as a table of cubics, which compiled code can read."""

from functools import lru_cache

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats
from ..distributions import Distribution

_SCORES = np.linspace(-7.0, 7.0, 2049)


@lru_cache(maxsize=16)
def survival_table(distribution: Distribution) -> Floats:
    """Five rows: rising knots, and the coefficients of P(X ≥ knot + x) in 1, x, x² and x³.

    The cubics match the value and the density at both ends (Hermite). They are exact for a uniform
    distribution, and leave out only the top 10⁻¹² of an unbounded tail.
    """
    ends = [end for end in distribution.support if np.isfinite(end)]
    knots = np.unique(np.concatenate([distribution.quantile(ndtr(_SCORES)), ends]))
    # Knots that crowd against an infinite density would overflow the coefficients.
    knots = knots[np.diff(knots, prepend=-np.inf) > 1e-60 * distribution.expectation]
    value, slope = distribution.at_least(knots), -distribution.pdf(knots)
    value[0], value[-1] = 1.0, 0.0
    width = np.diff(knots)
    chord = np.minimum(np.diff(value) / width, 0.0)
    # Slopes of at most three times the chord keep a cubic monotone (Fritsch and Carlson).
    left, right = np.fmax(slope[:-1], 3 * chord), np.fmax(slope[1:], 3 * chord)
    powers = [left, (3 * chord - 2 * left - right) / width, (left + right - 2 * chord) / width**2]
    return np.vstack([knots, value, np.pad(powers, ((0, 0), (0, 1)))])

"""Sums and ratios that the steps of the fit share."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Floats:
    """The quotient, and `otherwise` where the divisor is not above 0."""
    out = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), otherwise)
    return np.asarray(np.divide(top, bottom, out=out, where=np.asarray(bottom) > 0))


def discounted(values: Floats, half_life: float) -> Floats:
    """Running sums over the periods, in which a value's weight halves every `half_life` periods."""
    sums, kept = np.array(values.T, dtype=np.float64, order="C"), 0.5 ** (1 / half_life)
    for period in range(1, len(sums)):
        sums[period] += kept * sums[period - 1]
    return sums.T

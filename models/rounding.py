"""From a plan's amounts to the units that can stand on a shelf."""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats


def whole_units(amounts: ArrayLike) -> Floats:
    """Rounded to the nearest unit. Halves go up, where `round` would send them to the even one."""
    return np.floor(np.asarray(amounts, dtype=np.float64) + 0.5)


def round_at_random(amounts: Floats, uniform: Floats) -> Floats:
    """Stochastic rounding: over `uniform` draws from 0 to 1, its mean is the amount."""
    whole: Floats = np.floor(amounts) + (uniform < amounts % 1)
    return whole

"""From a plan's amounts to the units that can stand on a shelf."""

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats


def whole_units(amounts: ArrayLike) -> Floats:
    """Rounded to the nearest unit. Halves go up, where `round` would send them to the even one."""
    return np.floor(np.asarray(amounts, dtype=np.float64) + 0.5)

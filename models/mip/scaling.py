"""The unit in which a solver is given money."""

import math

import numpy as np

from ..arrays import Floats


def cost_scale(costs: Floats) -> float:
    """A power of two that brings the typical cost near 100: solvers' tolerances are absolute."""
    sizes = np.abs(costs[costs != 0])
    if not sizes.size:
        return 1.0
    wanted = min(100 / float(np.median(sizes)), 1e15 / float(sizes.max()))
    return math.ldexp(1.0, round(math.log2(wanted)))

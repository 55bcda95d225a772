"""Lagrange multipliers for several capacities, each of whose use falls as its own one rises."""

from collections.abc import Callable

import numpy as np

from .arrays import Floats

_TOLERANCE = 0.01  # on the logarithm of use over capacity
_FAR = 30.0


def capacity_multipliers(
    used: Callable[[Floats], Floats], capacity: Floats, scale: Floats, trials: int
) -> Floats:
    """The multipliers at which each capacity is just used up, by secants on log use.

    `scale` is about the rise that cuts use by a factor of e. Where use jumps past the capacity, the
    multiplier stays below the jump. The last call of `used` is at the answer.
    """

    def excess_at(point: Floats) -> Floats:
        return np.log(np.clip(used(point) / capacity, np.exp(-_FAR), None))

    point = low = np.zeros(len(capacity))
    high, excess = np.full(len(capacity), np.inf), excess_at(point)
    at_low = at_high = excess
    for _ in range(trials):
        is_over = excess > 0
        if not (moves := (abs(excess) > _TOLERANCE) & (is_over | (point > 0))).any():
            return point
        slope = np.where(point > low, (at_low - excess) / (point - low).clip(1e-300), 0.0)
        reach = np.where(slope > 0, 1 / slope.clip(1e-300), scale / 2)
        low, at_low = np.where(is_over, point, low), np.where(is_over, excess, at_low)
        high, at_high = np.where(is_over, high, point), np.where(is_over, at_high, excess)
        share = np.where(at_high > -_FAR, at_low / (at_low - at_high).clip(1e-300), 0.5)
        between = low + share.clip(0.1, 0.9) * (np.minimum(high, 1e300) - low)
        beyond = point + np.minimum(reach, 2 * scale) * excess
        point = np.where(moves, np.where(high < np.inf, between, beyond), point)
        excess = excess_at(point)
    if (has_jumped := (excess < -10 * _TOLERANCE) & (point > 0)).any():
        used(point := np.where(has_jumped, low, point))
    return point

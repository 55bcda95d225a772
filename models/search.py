"""Global search in one variable: scan a grid, then zoom in on its best peaks."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats

_ZOOM = np.linspace(0.0, 1.0, 9)


class Peak(NamedTuple):
    """Where a function is highest, and its value there; arrays, for a batch of functions."""

    at: Floats
    value: Floats


def maximize(
    function: Callable[[Floats], Floats], grid: ArrayLike, *, peaks: int = 3, zooms: int = 14
) -> Peak:
    """The global maximum of a function that may have several peaks, kinks and jumps.

    The answer is always a point at which the function was evaluated, so it lies on the high side of
    a jump, and a corner or an atom that is in the grid is found exactly. Ties go to the lower.

    Args:
        function: Maps points to values, elementwise along the last axis. Leading axes are a batch
            of separate problems, solved together. Use -inf for a point that is not allowed.
        grid: Points that rise along the last axis, close enough to tell the peaks apart.
        peaks: How many of the grid's local maxima to refine.
        zooms: Each narrows the bracket around a peak fourfold.
    """
    points = np.asarray(grid, dtype=np.float64)
    values = function(points)
    points = np.broadcast_to(points, values.shape)
    best = _highest_peaks(values, peaks)
    at, value = _pick(points, best), _pick(values, best)
    low = _pick(points, np.maximum(best - 1, 0))
    high = _pick(points, np.minimum(best + 1, points.shape[-1] - 1))
    for _ in range(zooms):
        trials = low[..., None] + (high - low)[..., None] * _ZOOM
        results = function(trials.reshape(*trials.shape[:-2], -1)).reshape(trials.shape)
        top = results.argmax(axis=-1)[..., None]
        better = _pick(results, top)[..., 0] > value
        at = np.where(better, _pick(trials, top)[..., 0], at)
        value = np.where(better, _pick(results, top)[..., 0], value)
        step = (high - low) * _ZOOM[1]
        low, high = np.maximum(low, at - step), np.minimum(high, at + step)
    winner = value.argmax(axis=-1)[..., None]
    return Peak(_pick(at, winner)[..., 0], _pick(value, winner)[..., 0])


def _highest_peaks(values: Floats, count: int) -> np.ndarray:
    """The indices of the highest local maxima, in rising order; a plateau counts once."""
    is_peak = np.ones(values.shape, dtype=bool)
    is_peak[..., 1:] &= values[..., 1:] > values[..., :-1]
    is_peak[..., :-1] &= values[..., :-1] >= values[..., 1:]
    ranked = np.argsort(np.where(is_peak, -values, np.inf), axis=-1, kind="stable")
    return np.sort(ranked[..., :count], axis=-1)


def _pick(values: Floats, indices: np.ndarray) -> Floats:
    return np.take_along_axis(values, indices, axis=-1)

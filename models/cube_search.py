"""Global search in a few variables: scan a grid on the unit cube, then climb from its best peaks.

The climb is by Nelder-Mead, which needs no gradient and so can follow a kinked ridge. All climbs
of all problems in a batch take each step together, in one call of the function. They move in angles
θ with x = sin²θ, so they never leave the cube, and a peak on one of its faces is a smooth one.
"""

from collections.abc import Callable

import numpy as np

from .arrays import Floats
from .search import Peak

Function = Callable[[Floats], Floats]

_MOVES = np.array([1.0, 2.0, 0.5, -0.5])  # reflect, expand, and contract on either side
_LINE = np.linspace(0.0, np.pi / 2, 65)
_MOST_STEPS = 250
_MOST_RESTARTS = 8
_CHUNK = 1024  # grid points in one call, which bounds the memory that the function takes
_FACE = 1e-10


def maximize_in_cube(
    function: Function,
    dimensions: int,
    *,
    points: int = 9,
    peaks: int = 4,
    tolerance: float = 1e-12,
    rough: Function | None = None,
) -> Peak:
    """The global maximum over [0, 1] in each variable. `at` has the variables along its last axis.

    Args:
        function: Maps an array of shape (..., n, dimensions) to values of shape (..., n). Leading
            axes are a batch of separate problems, as in `search.maximize`.
        dimensions: The number of variables.
        points: Of the grid, along each variable. They lie closer together near the faces.
        peaks: How many of the grid's local maxima to climb from.
        tolerance: A climb ends when it gains less than this share of the value.
        rough: A cheaper stand-in for `function`, to use on the grid.
    """
    axis = np.linspace(0.0, np.pi / 2, points)
    grid = np.stack(np.meshgrid(*[axis] * dimensions, indexing="ij"), -1).reshape(-1, dimensions)
    chunks = np.array_split(_position(grid), -(-len(grid) // _CHUNK))
    values = np.concatenate([(rough or function)(chunk) for chunk in chunks], axis=-1)
    starts = grid[_highest_peaks(values, (points,) * dimensions, peaks)]
    best = _nelder_mead(function, starts, np.full((starts.shape[-2], 1), axis[1] / 2), tolerance)
    # A simplex can flatten and stall, so the search restarts with new ones of several sizes.
    sizes = axis[1] * np.array([[-0.3], [-0.001], [0.02], [0.1]])
    for _ in range(_MOST_RESTARTS):
        last = best
        best = _nelder_mead(function, _restarts(function, last.at), sizes, tolerance)
        if (best.value - last.value <= 100 * tolerance * np.abs(best.value)).all():
            break
        sizes = -np.roll(sizes, 1, axis=0)
    return Peak(_position(best.at), best.value)


def _position(angles: Floats) -> Floats:
    inside = np.sin(angles) ** 2
    return np.where(inside < _FACE, 0.0, np.where(inside > 1 - _FACE, 1.0, inside))


def _restarts(function: Function, angles: Floats) -> Floats:
    """The point twice, and two more that are found on the lines through it along the axes.

    One is the best on those lines, which can cross a peak that the grid missed. The other takes
    each variable's best from just inside the cube, as on a face a variable may seem not to matter.
    """
    lines, values = _scan_axes(function, angles, _LINE)
    best = np.take_along_axis(lines, values.argmax(axis=-1)[..., None, None], axis=-2)[..., 0, :]
    inner = _LINE[2:-2]
    inside = np.clip(np.arcsin(np.sqrt(_position(angles))), inner[0], inner[-1])
    by_axis = _scan_axes(function, inside, inner)[1].reshape(*angles.shape, -1)
    return np.stack([angles, angles, best, inner[by_axis.argmax(axis=-1)]], axis=-2)


def _scan_axes(function: Function, angles: Floats, line: Floats) -> tuple[Floats, Floats]:
    dimensions = angles.shape[-1]
    moved = np.repeat(np.eye(dimensions, dtype=bool), len(line), axis=0)
    lines = np.where(moved, np.tile(line, dimensions)[:, None], angles[..., None, :])
    return lines, function(_position(lines))


def _highest_peaks(values: Floats, shape: tuple[int, ...], count: int) -> np.ndarray:
    """The indices of the highest local maxima, then of other high points. Equals count once."""
    cube = values.reshape(*values.shape[:-1], *shape)
    is_peak = np.ones(cube.shape, dtype=bool)
    for axis in range(-len(shape), 0):
        along, marks = np.moveaxis(cube, axis, 0), np.moveaxis(is_peak, axis, 0)
        marks[1:] &= along[1:] >= along[:-1]
        marks[:-1] &= along[:-1] >= along[1:]
    order = np.argsort(-values, axis=-1, kind="stable")
    ranked = np.take_along_axis(values, order, -1)
    rank = 1 - np.take_along_axis(is_peak.reshape(values.shape), order, -1)
    rank[..., 1:] += 2 * np.isclose(ranked[..., 1:], ranked[..., :-1], rtol=1e-12, atol=0.0)
    return np.take_along_axis(order, np.argsort(rank, axis=-1, kind="stable")[..., :count], -1)


def _nelder_mead(function: Function, starts: Floats, sizes: Floats, tolerance: float) -> Peak:
    """The best end of the climbs from `starts`, of shape (..., climbs, dimensions), in angles."""
    *batch, climbs, dimensions = starts.shape

    def height(angles: Floats) -> Floats:
        return function(_position(angles).reshape(*batch, -1, dimensions)).reshape(angles.shape[:2])

    corners = sizes[..., None] * np.eye(dimensions + 1, dimensions, -1)
    simplex = (starts[..., None, :] + corners).reshape(-1, dimensions + 1, dimensions)
    values, rows = height(simplex), np.arange(len(simplex))[:, None]
    for step in range(_MOST_STEPS + 1):
        order = np.argsort(-values, axis=1, kind="stable")
        simplex, values = simplex[rows, order], values[rows, order]
        if step == _MOST_STEPS or not _may_improve(
            values.reshape(-1, climbs, dimensions + 1), tolerance
        ):
            break
        _step(height, simplex, values)
    tops = values[:, 0].reshape(-1, climbs)
    winners = tops.argmax(axis=1) + climbs * np.arange(len(tops))
    return Peak(simplex[winners, 0].reshape(*batch, dimensions), values[winners, 0].reshape(batch))


def _may_improve(values: Floats, tolerance: float) -> bool:
    """Whether any climb is still moving, and by enough that it might overtake the highest."""
    top, spread = values[..., 0], values[..., 0] - values[..., -1]
    highest = top.max(axis=1, keepdims=True)
    return bool(((spread > tolerance * np.abs(highest)) & (1e4 * spread >= highest - top)).any())


def _step(height: Function, simplex: Floats, values: Floats) -> None:
    """Replace the worst corner of each sorted simplex, or failing that, shrink it to its best."""
    centre = simplex[:, :-1].mean(axis=1, keepdims=True)
    trials = centre + _MOVES[:, None] * (centre - simplex[:, -1:])
    heights = height(trials)
    reflected, expanded, outer, inner = heights.T
    move = np.where(reflected > values[:, -1], 2, 3)
    move[reflected > values[:, -2]] = 0
    move[(reflected > values[:, 0]) & (expanded > reflected)] = 1
    stuck = ((move == 2) & (outer < reflected)) | ((move == 3) & (inner <= values[:, -1]))
    moved = np.flatnonzero(~stuck)
    simplex[moved, -1], values[moved, -1] = trials[moved, move[moved]], heights[moved, move[moved]]
    stuck &= values[:, 0] > values[:, -1]
    if stuck.any():
        simplex[stuck] = (simplex[stuck] + simplex[stuck, :1]) / 2
        values[stuck, 1:] = height(simplex[:, 1:])[stuck]

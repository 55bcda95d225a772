"""A compiled primal-dual interior-point method, with Mehrotra's predictor and corrector.

    minimise  cost · x - Σ_i rise_i size_i r(base_i + (B x)_i / size_i)   so that  A x + w = limits

The slacks w and Lagrange multipliers z stay positive while their products shrink. Each step solves
one banded system, so the work grows only in proportion to the number of periods.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..compiled import compiled
from .banded import Sparse, descent, factorize, multiply, substitute

_GAP = 1e-12
"""The method ends once Σ w z is this share of the revenue, and both residuals are small."""
_MOST_STEPS = 150
_MEHROTRA_STEPS = 30
"""Mehrotra's steps are quick, but can cycle. Those after this many are plain centring steps."""
_DUAL_REG = 1e-10
"""Dual regularization: a step relaxes each limit by this times the change of its multiplier. That
caps the weights z / w, which grow without bound where supply is 0 and there is no interior."""


class ConvexProblem(NamedTuple):
    """All but the limits, in units that make the numbers near 1."""

    matrix: Sparse
    """The rows of B, one for each term of revenue, and then those of A."""
    cost: Floats
    rise: Floats
    size: Floats
    base: Floats
    shares: Floats
    marginal: Floats
    """r' at each of `shares`."""
    start: Floats
    """An x, which need not keep to the limits."""


class Points(NamedTuple):
    """Where the method ended, with a row for each set of limits."""

    x: Floats
    slack: Floats
    multiplier: Floats
    shrinking: Floats
    """The share of each slack that one more step would remove: 1/2 or more if it ends at 0."""


def minimize(problem: ConvexProblem, limits: Floats) -> Points:
    """Solve for each row of `limits` by itself."""
    x = np.tile(problem.start, (len(limits), 1))
    points = Points(x, *(np.empty(limits.shape) for _ in range(3)))
    work = np.empty((6, len(problem.matrix.first) - 1))
    band = np.empty((len(problem.start), problem.matrix.span))
    _minimize_each(problem, limits, points, work, band, np.empty(len(band)))
    return points


@compiled
def _minimize_each(
    problem: ConvexProblem,
    all_limits: Floats,
    points: Points,
    work: Floats,
    band: Floats,
    dx: Floats,
) -> None:
    terms = len(problem.rise)
    image, pull, weight, change = work[0], work[1], work[2], work[3]
    dz, target = work[4][terms:], work[5][terms:]
    for row in range(len(all_limits)):
        x, w, z = points.x[row], points.slack[row], points.multiplier[row]
        limits, dw = all_limits[row], change[terms:]
        for step in range(_MOST_STEPS):
            multiply(problem.matrix, x, image)
            revenue = _linearize(problem, image, pull, weight)
            if not step:
                _start(image[terms:], limits, w, z)
            gap, excess = _residuals(image[terms:], limits, w, z, weight[terms:], pull[terms:])
            descent(problem.matrix, pull, problem.cost, dx)
            imbalance = _largest(dx)
            factorize(problem.matrix, weight, band)
            target.fill(0.0)
            _direction(problem, band, image, pull, w, z, target, dx, change, dz)
            enough = _GAP * (revenue + 1e-6)
            if gap <= enough and excess <= 1e-8 and imbalance <= 1e-6:
                break
            mehrotra = step < _MEHROTRA_STEPS
            _set_target(w, z, dw, dz, gap, enough, mehrotra, target)
            _direction(problem, band, image, pull, w, z, target, dx, change, dz)
            length = min(1.0, (0.995 if mehrotra else 0.8) * _longest_step(w, z, dw, dz))
            _move(x, dx, length)
            _move(w, dw, length)
            _move(z, dz, length)
        for k in range(len(w)):
            points.shrinking[row, k] = -dw[k] / w[k]


@compiled
def _linearize(problem: ConvexProblem, sold: Floats, slope: Floats, curvature: Floats) -> float:
    """Set the first two derivatives of each term, and return the rough size of the revenue."""
    shares, marginal, revenue = problem.shares, problem.marginal, 0.0
    for term in range(len(problem.rise)):
        share = problem.base[term] + sold[term] / problem.size[term]
        low, high = 0, len(shares) - 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if shares[middle] <= share else (low, middle)
        fall = (marginal[low] - marginal[high]) / (shares[high] - shares[low])
        slope[term] = -problem.rise[term] * (marginal[low] - fall * (share - shares[low]))
        curvature[term] = problem.rise[term] * fall / problem.size[term]
        revenue += problem.rise[term] * abs(sold[term])
    return revenue


@compiled
def _start(used: Floats, limits: Floats, w: Floats, z: Floats) -> None:
    """Begin with each true slack where there is room, and with equal products."""
    for k in range(len(w)):
        w[k] = max(limits[k] - used[k], abs(used[k]), 1e-9)
        z[k] = 0.1 / w[k]


@compiled
def _residuals(
    used: Floats, limits: Floats, w: Floats, z: Floats, weight: Floats, pull: Floats
) -> tuple[float, float]:
    """Turn `used` into the residual A x + w - limits. Return the gap and the worst residual."""
    gap = excess = 0.0
    for k in range(len(w)):
        used[k] += w[k] - limits[k]
        weight[k], pull[k] = z[k] / (w[k] + _DUAL_REG * z[k]), z[k]
        gap += w[k] * z[k]
        excess = max(excess, abs(used[k]) / (1 + limits[k]))
    return gap, excess


@compiled
def _direction(
    problem: ConvexProblem,
    band: Floats,
    residual: Floats,
    pull: Floats,
    w: Floats,
    z: Floats,
    target: Floats,
    dx: Floats,
    change: Floats,
    dz: Floats,
) -> None:
    """Newton's step towards w z = target. The changes of w follow those of B x in `change`."""
    terms = len(problem.rise)
    for k in range(len(w)):
        pull[terms + k] = (target[k] + z[k] * (residual[terms + k] + _DUAL_REG * z[k])) / (
            w[k] + _DUAL_REG * z[k]
        )
    descent(problem.matrix, pull, problem.cost, dx)
    substitute(band, dx)
    multiply(problem.matrix, dx, change)
    for k in range(len(w)):
        row = terms + k
        dz[k] = pull[row] + z[k] * change[row] / (w[k] + _DUAL_REG * z[k]) - z[k]
        # The two are equal, but only the first keeps its precision for a slack that is near 0.
        if w[k] < z[k]:
            change[row] = (target[k] - w[k] * dz[k]) / z[k] - w[k]
        else:
            change[row] = _DUAL_REG * dz[k] - residual[row] - change[row]


@compiled
def _set_target(
    w: Floats,
    z: Floats,
    dw: Floats,
    dz: Floats,
    gap: float,
    enough: float,
    mehrotra: bool,
    target: Floats,
) -> None:
    """The further the predictor could go, the smaller the products that the corrector aims at."""
    length, left = min(1.0, _longest_step(w, z, dw, dz)), 0.0
    for k in range(len(w)):
        left += (w[k] + length * dw[k]) * (z[k] + length * dz[k])
    centre = max(gap * (left / gap) ** 3, 0.0 if mehrotra else 0.3 * gap, enough / 10) / len(w)
    for k in range(len(w)):
        target[k] = centre - length * dw[k] * dz[k] if mehrotra else centre


@compiled
def _longest_step(w: Floats, z: Floats, dw: Floats, dz: Floats) -> float:
    """How long a step may be before some slack or multiplier reaches 0."""
    steepest = 1e-9
    for k in range(len(w)):
        steepest = max(steepest, -dw[k] / w[k], -dz[k] / z[k])
    return 1 / steepest


@compiled
def _move(point: Floats, direction: Floats, length: float) -> None:
    for k in range(len(point)):
        point[k] += length * direction[k]


@compiled
def _largest(values: Floats) -> float:
    largest = 0.0
    for value in values:
        largest = max(largest, abs(value))
    return largest

"""A bound on what one type of customer could earn with a plan of its own, at a charge by option.

The type's profit is N / D - Σ charge x. Put t = 1 / D, and let θ be the Lagrange multiplier of
D t = 1. Each product then chooses alone, and

    F(t, θ) = θ + t (base_gain - θ base_weight) + Σ max over options of t (gain - θ weight) - charge

is at least the profit of any plan with that D. F is convex in t, so its two ends bound an interval
of D. The type keeps a list of such intervals, and splits the one whose bound is highest.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import step

LOW, HIGH, THETA, BOUND, OTHER_THETA, MIX = range(6)
"""The columns of an interval. The best θ lies between the two, and MIX is the other's share."""
_NARROWEST, _NARROWEST_OF_MANY = 1.0005, 1.02
"""The second holds once half of the room for intervals is used."""
_MOST_STEPS = 12


class TypeTerms(NamedTuple):
    """One type's part of a problem. The arrays but `first` are by option."""

    first: Ints
    gain: Floats
    weight: Floats
    charge: Floats
    base_gain: float
    base_weight: float
    least_total: Floats
    """The least D of a plan that has the option."""


@step
def highest_interval(terms: TypeTerms, intervals: Floats, count: int) -> int:
    """Bound each of the first `count` intervals, and return the place of the highest."""
    for k in range(count):
        intervals[k, BOUND], intervals[k, MIX] = (
            _bound(terms, intervals[k], intervals[k, THETA])[0],
            -1,
        )
    top, floor = 0, -1e300
    for _ in range(count + 1):
        for k in range(count):
            top = k if intervals[k, BOUND] > intervals[top, BOUND] else top
        if intervals[top, MIX] >= 0:
            break
        _minimize(terms, intervals[top], floor)
        floor = max(floor, intervals[top, BOUND])
    return top


@step
def split(intervals: Floats, count: int, place: int) -> int:
    """Halve an interval if there is room, and return the new count."""
    low, high = intervals[place, LOW], intervals[place, HIGH]
    narrowest = _NARROWEST if 2 * count < len(intervals) else _NARROWEST_OF_MANY
    if count == len(intervals) or high < narrowest * low:
        return count
    for column in range(intervals.shape[1]):
        intervals[count, column] = intervals[place, column]
    intervals[place, HIGH] = intervals[count, LOW] = math.sqrt(low) * math.sqrt(high)
    return count + 1


@step
def set_choices(terms: TypeTerms, interval: Floats, taken: Floats) -> None:
    """Fill `taken` with the type's choice of each option in an interval: a subgradient."""
    for option in range(len(taken)):
        taken[option] = 0.0
    for column, share in ((THETA, 1 - interval[MIX]), (OTHER_THETA, interval[MIX])):
        theta = interval[column]
        if share > 0:
            t = _bound(terms, interval, theta)[2]
            for product in range(len(terms.first) - 1):
                taken[_best_option(terms, product, interval[HIGH], t, theta)[0]] += share


@step
def raise_to_forced(terms: TypeTerms, interval: Floats, forced: Floats) -> None:
    """Raise each option's entry to the interval's bound on the plans that have that option."""
    theta, high = interval[THETA], interval[HIGH]
    for t in (1 / interval[LOW], 1 / high):
        bound = _at(terms, high, t, theta)[0]
        for product in range(len(terms.first) - 1):
            rest = bound - _best_option(terms, product, high, t, theta)[1]
            for option in range(terms.first[product], terms.first[product + 1]):
                if terms.least_total[option] <= high:
                    forced[option] = max(forced[option], rest + _value(terms, option, t, theta))


@step
def _minimize(terms: TypeTerms, interval: Floats, floor: float) -> None:
    """Find the best θ by intersecting tangents, or any that takes the bound below `floor`."""
    near = far = interval[THETA]
    near_bound, near_slope, _ = far_bound, far_slope, _ = _bound(terms, interval, near)
    stride = 0.01 * (abs(near) + abs(near_bound))
    for _ in range(2 * _MOST_STEPS):
        if far_slope * near_slope <= 0 or far_bound < floor:
            break
        near, near_bound, near_slope = far, far_bound, far_slope
        far, stride = far - math.copysign(stride, far_slope), 3 * stride
        far_bound, far_slope, _ = _bound(terms, interval, far)
    for _ in range(_MOST_STEPS):
        upper = min(near_bound, far_bound)
        if far_slope * near_slope >= 0 or upper < floor:
            break
        move = (far_bound - near_bound - far_slope * (far - near)) / (near_slope - far_slope)
        if upper - (near_bound + near_slope * move) <= 1e-7 * abs(upper):
            break
        bound, slope, _ = _bound(terms, interval, near + move)
        if slope * near_slope > 0:
            near, near_bound, near_slope = near + move, bound, slope
        else:
            far, far_bound, far_slope = near + move, bound, slope
    if far_bound < near_bound:
        near, near_bound, near_slope, far, far_slope = far, far_bound, far_slope, near, near_slope
    interval[THETA], interval[BOUND], interval[OTHER_THETA] = near, near_bound, far
    interval[MIX] = near_slope / (near_slope - far_slope) if near_slope * far_slope < 0 else 0.0


@step
def _bound(terms: TypeTerms, interval: Floats, theta: float) -> tuple[float, float, float]:
    """The higher of F at the two ends, its slope in θ, and the t of that end."""
    low, high = interval[LOW], interval[HIGH]
    left, left_slope = _at(terms, high, 1 / low, theta)
    right, right_slope = _at(terms, high, 1 / high, theta)
    return (left, left_slope, 1 / low) if left > right else (right, right_slope, 1 / high)


@step
def _at(terms: TypeTerms, high: float, t: float, theta: float) -> tuple[float, float]:
    bound, weight = theta + t * (terms.base_gain - theta * terms.base_weight), terms.base_weight
    first, gains, weights, charge, _, _, least_total = terms
    for product in range(len(first) - 1):
        most, its_weight = -np.inf, 0.0  # `_best_option`, written out since all time is spent here
        for option in range(np.uint64(first[product]), np.uint64(first[product + 1])):
            value = t * (gains[option] - theta * weights[option]) - charge[option]
            is_best = (value > most) & (least_total[option] <= high)
            most, its_weight = (
                value if is_best else most,
                weights[option] if is_best else its_weight,
            )
        bound, weight = bound + most, weight + its_weight
    return bound, 1 - t * weight


@step
def _best_option(
    terms: TypeTerms, product: int, high: float, t: float, theta: float
) -> tuple[int, float]:
    best, most = terms.first[product], -np.inf
    for option in range(terms.first[product], terms.first[product + 1]):
        value = _value(terms, option, t, theta)
        if (value > most) & (terms.least_total[option] <= high):
            best, most = option, value
    return best, most


@step
def _value(terms: TypeTerms, option: int, t: float, theta: float) -> float:
    return float(t * (terms.gain[option] - theta * terms.weight[option]) - terms.charge[option])

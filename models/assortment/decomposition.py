"""An upper bound on profit by Lagrangian decomposition, after Feldman and Topaloglu (2015).

Each type of customer gets a plan of its own, and pays a charge for each option in it. An option's
charges add up to its fixed cost plus its use of the limits at their Lagrange multipliers. The
types' best profits and the worth of the limits then add up to a bound. The volume algorithm
(Barahona and Anbil, 2000) lowers it, by charging a type more for what it takes and others do not.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled, compiled_in_place, step
from . import one_type
from .one_type import BOUND, HIGH, LOW, THETA, TypeTerms
from .problem import SLACK, AssortmentProblem

_MOST_INTERVALS = 96
_WIDEST = 4.0
"""In ln D. Across wider intervals, rounding errors could lower a bound."""
_NOVELTY = 0.15
"""The share of the latest subgradient in the direction of a step."""
_FIRST_PACE, _MOST_PACE, _FASTER, _SLOWER = 0.2, 2.0, 1.2, 0.88
"""A step's length, as a share of Polyak's, and its factors after a success and after a failure."""
_SPLIT_EVERY = 4


class AssortmentMultipliers(NamedTuple):
    """The state of the bound, which a node hands down to its children."""

    charge: Floats
    """By type and option, as is `scale`."""
    scale: Floats
    """About how much the option matters to the type. Steps are in proportion to it."""
    of_limits: Floats
    intervals: Floats
    """By type: those of its total weight D in which a better plan may lie."""
    counts: Ints

    def only(self, options: Ints) -> "AssortmentMultipliers":
        """A copy, for these options."""
        charge, scale = (np.ascontiguousarray(each[:, options]) for each in self[:2])
        return AssortmentMultipliers(
            charge, scale, self.of_limits.copy(), self.intervals.copy(), self.counts.copy()
        )


class Relaxed(NamedTuple):
    """What the bound says of a problem. The arrays are by option."""

    bound: float
    forced: Floats
    """A bound on the plans that have the option."""
    taken: Floats
    """How much the types took it of late, from 0 to 1."""
    work: int


def first_multipliers(problem: AssortmentProblem, chosen: Ints) -> AssortmentMultipliers:
    """Charges that follow what each option would add to a good plan."""
    product, gain, weight = problem.product, problem.gain, problem.weight
    others_gain, others_weight = (
        base + _sum_of_others(terms[chosen])[product]
        for base, terms in ((problem.base_gain, gain), (problem.base_weight, weight))
    )
    charge = (others_gain + gain) / (others_weight + weight) - others_gain / others_weight
    total = problem.base_weight + weight[chosen].sum(axis=0)
    earned = (problem.base_gain + gain[chosen].sum(axis=0)) / total
    stake = (np.abs(gain) + np.abs(earned) * weight) / (others_weight + weight)
    scale = np.maximum.reduceat(stake, problem.first[:-1])[product]
    scale = np.maximum(scale, 1e-4 * scale.max() + 1e-300)
    low = problem.base_weight + np.minimum.reduceat(weight, problem.first[:-1]).sum(axis=0)
    high = problem.base_weight + np.maximum.reduceat(weight, problem.first[:-1]).sum(axis=0)
    count = max(int(np.log(high / low).max() / _WIDEST) + 1, 8)
    edges = np.geomspace(low / SLACK, high * SLACK, count + 1, axis=1)
    intervals = np.zeros((len(total), max(_MOST_INTERVALS, 2 * count), 6))
    intervals[:, :count, LOW], intervals[:, :count, HIGH] = edges[:, :-1], edges[:, 1:]
    intervals[..., THETA] = earned[:, None]
    counts = np.full(len(total), count)
    return AssortmentMultipliers(charge.T.copy(), scale.T.copy(), np.zeros(2), intervals, counts)


def _sum_of_others(terms: Floats) -> Floats:
    """For each row, the sum of all other rows, without the rounding error of a difference."""
    padded = np.pad(terms, ((1, 1), (0, 0)))
    return np.asarray(np.cumsum(padded, axis=0)[:-2] + np.cumsum(padded[::-1], axis=0)[-3::-1])


def relax(
    problem: AssortmentProblem,
    state: AssortmentMultipliers,
    cutoff: float,
    steps: int,
    is_spent: Callable[[int], bool] = lambda _: False,
) -> Relaxed:
    """Lower the bound by moving `state`, until it reaches `cutoff` or the steps are used up.

    What it says holds for the plans that earn more than `cutoff`. It also ends once `is_spent`
    says so of its work.
    """
    least = np.minimum.reduceat(problem.weight, problem.first[:-1])
    rest = problem.base_weight + _sum_of_others(least)[problem.product]
    tables = np.array([problem.gain.T, problem.weight.T, (rest + problem.weight).T / SLACK])
    tables, (types, options) = np.ascontiguousarray(tables), state.charge.shape
    (taken, recent), mean = np.zeros((2, types, options)), np.zeros(options)
    tops, forced = np.zeros(types), np.full(options, np.inf)
    best, centre, pace, work = np.inf, (state.charge, state.of_limits), _FIRST_PACE, 0
    number = 0
    while True:
        bound = _evaluate(problem, tables, state, tops, taken, number % _SPLIT_EVERY == 0)
        work += options * int(state.counts.sum() + 16 * types)
        if bound <= cutoff:
            return Relaxed(cutoff, forced, mean, work)
        _discard_intervals(state, tops, bound - cutoff)
        if number == steps:
            _force(problem, tables, state, tops, bound, forced)
            return Relaxed(min(best, bound), forced, mean, work)
        steps = number + 1 if is_spent(work) else steps
        pace = min(pace * _FASTER, _MOST_PACE) if bound < best else pace * _SLOWER
        if bound < best:
            best, centre = bound, (state.charge.copy(), state.of_limits.copy())
        state.charge[:], state.of_limits[:] = centre
        recent += max(_NOVELTY, 1 / (number + 1)) * (taken - recent)
        _move(problem, state, recent, mean, taken, pace * (best - cutoff) * (number < steps - 1))
        number += 1


@compiled
def _evaluate(
    problem: AssortmentProblem,
    tables: Floats,
    state: AssortmentMultipliers,
    tops: Floats,
    taken: Floats,
    splits: bool,
) -> float:
    """The bound. Each type's part of it goes into `tops`, and the type's plan into `taken`."""
    bound = _balance(problem, state)
    for k in range(len(tops)):
        terms, intervals = _terms(problem, tables, state, k), state.intervals[k]
        top = one_type.highest_interval(terms, intervals, state.counts[k])
        tops[k] = intervals[top, BOUND]
        bound += tops[k]
        one_type.set_choices(terms, intervals[top], taken[k])
        if splits:
            state.counts[k] = one_type.split(intervals, state.counts[k], top)
    return bound


@compiled
def _terms(
    problem: AssortmentProblem, tables: Floats, state: AssortmentMultipliers, k: int
) -> TypeTerms:
    gain, weight, least_total = tables[0, k], tables[1, k], tables[2, k]
    base_gain, base_weight = problem.base_gain[k], problem.base_weight[k]
    return TypeTerms(
        problem.first, gain, weight, state.charge[k], base_gain, base_weight, least_total
    )


@step
def _balance(problem: AssortmentProblem, state: AssortmentMultipliers) -> float:
    """Make each option's charges add up as they must, and return the worth of the limits."""
    worth, price = 0.0, state.of_limits
    for option in range(len(problem.fixed_cost)):
        lacking, scale = problem.fixed_cost[option], 0.0
        lacking += price[0] * problem.use[option, 0] + price[1] * problem.use[option, 1]
        for k in range(len(state.counts)):
            lacking, scale = lacking - state.charge[k, option], scale + state.scale[k, option]
        for k in range(len(state.counts)):
            state.charge[k, option] += lacking * state.scale[k, option] / scale
    for k in range(2):
        worth += price[k] * problem.limit[k] if price[k] > 0 else 0.0
    return worth


@compiled_in_place
def _move(
    problem: AssortmentProblem,
    state: AssortmentMultipliers,
    taken: Floats,
    mean: Floats,
    room: Floats,
    fall: float,
) -> None:
    """Take the step that would lower the bound by `fall` if it were linear (Polyak's)."""
    norm = 1e-300
    for option in range(len(mean)):
        total = scale = 0.0
        for k in range(len(taken)):
            total += state.scale[k, option] * taken[k, option]
            scale += state.scale[k, option]
        mean[option] = total / scale
    for k in range(len(taken)):
        norm += _direction(problem.first, taken[k], mean, state.scale[k], room[k])
    count, count_scale = _excess(problem, state, mean, 0)
    space, space_scale = _excess(problem, state, mean, 1)
    length = min(fall / (norm + count_scale * count**2 + space_scale * space**2), 0.5)
    state.of_limits[0] = max(state.of_limits[0] + length * count_scale * count, 0.0)
    state.of_limits[1] = max(state.of_limits[1] + length * space_scale * space, 0.0)
    for k in range(len(taken)):
        for option in range(len(mean)):
            state.charge[k, option] += length * room[k, option]


@step
def _direction(first: Ints, taken: Floats, mean: Floats, scale: Floats, direction: Floats) -> float:
    """Fill in how a type's charges move, and return the subgradient's square in that metric.

    A product's options are in order of price, so each difference between neighbours is one
    variable. A step then moves the charges of all similar prices, and not only those taken.
    """
    square = 0.0
    for product in range(len(first) - 1):
        start, end = first[product], first[product + 1]
        direction[start] = beyond = 0.0
        for option in range(start + 1, end):
            beyond -= taken[option - 1] - mean[option - 1]
            size = scale[option] / (1 if option == start + 1 else end - start - 2)
            direction[option] = direction[option - 1] + size * beyond
            square += size * beyond**2
    return square


@step
def _excess(
    problem: AssortmentProblem, state: AssortmentMultipliers, mean: Floats, limit: int
) -> tuple[float, float]:
    """By how much the types exceed a limit, and the scale of its multiplier."""
    used = stake = squares = 0.0
    for option in range(len(mean)):
        use = problem.use[option, limit]
        used, squares = used + mean[option] * use, squares + mean[option] * use**2
        for k in range(len(state.counts)):
            stake += mean[option] * state.scale[k, option] * (use > 0)
    if used <= problem.limit[limit] and state.of_limits[limit] == 0:
        return 0.0, 0.0
    return used - problem.limit[limit], stake / max(squares, 1e-9) / len(problem.first)


@compiled_in_place
def _discard_intervals(state: AssortmentMultipliers, tops: Floats, slack: float) -> None:
    """Forget those that lie so far below their type's highest that they hold no better plan."""
    for k in range(len(tops)):
        kept, intervals = 0, state.intervals[k]
        for place in range(state.counts[k]):
            if intervals[place, BOUND] >= tops[k] - slack:
                for column in range(intervals.shape[1]):
                    intervals[kept, column] = intervals[place, column]
                kept += 1
        state.counts[k] = kept


@compiled
def _force(
    problem: AssortmentProblem,
    tables: Floats,
    state: AssortmentMultipliers,
    tops: Floats,
    bound: float,
    forced: Floats,
) -> None:
    """Lower each option's entry to the bound when all types must take it."""
    total = np.full(len(forced), bound)
    for k in range(len(tops)):
        own = np.full(len(forced), -np.inf)
        for place in range(state.counts[k]):
            terms = _terms(problem, tables, state, k)
            one_type.raise_to_forced(terms, state.intervals[k, place], own)
        for option in range(len(forced)):
            total[option] += own[option] - tops[k]
    for option in range(len(forced)):
        forced[option] = min(forced[option], total[option])

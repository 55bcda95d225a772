"""An upper bound on profit by Lagrangian decomposition, after Feldman and Topaloglu (2015).

Each type of customer gets a plan of its own, and pays a charge for each option in it. An option's
charges add up to its fixed cost plus its use of the limits at their Lagrange multipliers. The
types' best profits and the worth of the limits then add up to a bound. Subgradient steps lower it,
by charging a type more for what it takes and the others do not.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled, step
from . import one_type
from .one_type import BOUND, HIGH, LOW, THETA, TypeTerms
from .problem import SLACK, AssortmentProblem

_MOST_INTERVALS = 96
_WIDEST = 4.0
"""In ln D. Across wider intervals, rounding errors could lower a bound."""
_MEMORY = 0.85
"""The share of the last direction in the next."""
_PATIENCE = 12


class Multipliers(NamedTuple):
    """The state of the bound, which a node hands down to its children."""

    charge: Floats
    """By type and option, as is `scale`."""
    scale: Floats
    """About how much the option matters to the type. Steps are in proportion to it."""
    of_limits: Floats
    intervals: Floats
    """By type: those of its total weight D in which a better plan may lie."""
    counts: Ints

    def only(self, options: Ints) -> "Multipliers":
        """A copy, for these options."""
        charge, scale = (np.ascontiguousarray(each[:, options]) for each in self[:2])
        return Multipliers(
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


def first_multipliers(problem: AssortmentProblem, chosen: Ints) -> Multipliers:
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
    return Multipliers(charge.T.copy(), scale.T.copy(), np.zeros(2), intervals, counts)


def _sum_of_others(terms: Floats) -> Floats:
    """For each row, the sum of all other rows, without the rounding error of a difference."""
    padded = np.pad(terms, ((1, 1), (0, 0)))
    return np.asarray(np.cumsum(padded, axis=0)[:-2] + np.cumsum(padded[::-1], axis=0)[-3::-1])


def relax(problem: AssortmentProblem, state: Multipliers, cutoff: float, steps: int) -> Relaxed:
    """Lower the bound by moving `state`, until it reaches `cutoff` or the steps are used up.

    What it says holds for the plans that earn more than `cutoff`.
    """
    least = np.minimum.reduceat(problem.weight, problem.first[:-1])
    rest = problem.base_weight + _sum_of_others(least)[problem.product]
    tables = np.array([problem.gain.T, problem.weight.T, (rest + problem.weight).T / SLACK])
    return Relaxed(*_relax(problem, np.ascontiguousarray(tables), state, cutoff, steps))


@compiled
def _relax(
    problem: AssortmentProblem, tables: Floats, state: Multipliers, cutoff: float, steps: int
) -> tuple[float, Floats, Floats, int]:
    types, options = state.charge.shape
    taken, recent = np.zeros((types, options)), np.zeros((types, options))
    mean, forced, tops = np.zeros(options), np.full(options, np.inf), np.zeros(types)
    best, pace, stalled, work = np.inf, 1.0, 0, 0
    for number in range(steps):
        bound = _balance(problem, state)
        for k in range(types):
            terms, intervals = _terms(problem, tables, state, k), state.intervals[k]
            top = one_type.highest_interval(terms, intervals, state.counts[k])
            tops[k], taken[k] = intervals[top, BOUND], 0.0
            one_type.add_choices(terms, intervals[top], taken[k])
            if number % 4 == 0:
                state.counts[k] = one_type.split(intervals, state.counts[k], top)
            bound, work = bound + tops[k], work + options * (state.counts[k] + 16)
        if bound <= cutoff:
            return cutoff, forced, mean, work
        _discard_intervals(state, tops, bound - cutoff)
        if bound < best and (number % 8 == 0 or number > steps - 8):
            _force(problem, tables, state, tops, bound, forced)
        stalled, best = 0 if bound < best else stalled + 1, min(best, bound)
        if stalled >= _PATIENCE:
            pace, stalled = pace / 2, 0
        memory = min(_MEMORY, number / (number + 1))
        for k in range(types):
            for option in range(options):
                recent[k, option] = memory * recent[k, option] + (1 - memory) * taken[k, option]
        _move(problem, state, recent, mean, pace * (bound - cutoff))
    return best, forced, mean, work


@compiled
def _terms(problem: AssortmentProblem, tables: Floats, state: Multipliers, k: int) -> TypeTerms:
    gain, weight, least_total = tables[0, k], tables[1, k], tables[2, k]
    base_gain, base_weight = problem.base_gain[k], problem.base_weight[k]
    return TypeTerms(
        problem.first, gain, weight, state.charge[k], base_gain, base_weight, least_total
    )


@step
def _balance(problem: AssortmentProblem, state: Multipliers) -> float:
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


@step
def _move(
    problem: AssortmentProblem, state: Multipliers, taken: Floats, mean: Floats, fall: float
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
            norm += state.scale[k, option] * (taken[k, option] - mean[option]) ** 2
    count, count_scale = _excess(problem, state, mean, 0)
    space, space_scale = _excess(problem, state, mean, 1)
    length = min(fall / (norm + count_scale * count**2 + space_scale * space**2), 0.5)
    state.of_limits[0] = max(state.of_limits[0] + length * count_scale * count, 0.0)
    state.of_limits[1] = max(state.of_limits[1] + length * space_scale * space, 0.0)
    for k in range(len(taken)):
        for option in range(len(mean)):
            apart = taken[k, option] - mean[option]
            state.charge[k, option] += length * state.scale[k, option] * apart


@step
def _excess(
    problem: AssortmentProblem, state: Multipliers, mean: Floats, limit: int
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
    return used - problem.limit[limit], stake / max(squares, 1e-9) / len(mean)


@step
def _discard_intervals(state: Multipliers, tops: Floats, slack: float) -> None:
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
    state: Multipliers,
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

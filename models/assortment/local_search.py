"""Iterated local search: change one product's option, or drop one product and change another."""

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled_in_place, step
from .problem import AssortmentProblem

_GAIN, _WEIGHT, _OTHERS_GAIN, _OTHERS_WEIGHT, _USED = range(5)
"""The rows of `sums`. The first four are by type, and the last is by limit."""
_MOST_SWEEPS = 50
_THRESHOLDS = 12
_KICKED = 3
_ROUNDING = 1e-12


def local_search(problem: AssortmentProblem, start: Ints, kicks: int, work: float) -> Ints:
    """A good plan within the limits, which `start` may exceed.

    After the first descent, a few products are changed at random and the descent is repeated, up to
    `kicks` times or until about `work` terms of the profit have been computed.
    """
    draws = np.random.default_rng(0).random((kicks + 1, 2 * _KICKED + 1))
    plans = np.tile(start.astype(np.int64), (2, 1))
    sums = np.zeros((5, max(len(problem.base_gain), 2)))
    _iterate(problem, plans[0], plans[1], sums, draws, work / max(problem.gain.size, 1))
    return np.asarray(plans[0])


@compiled_in_place
def _iterate(
    problem: AssortmentProblem, best: Ints, chosen: Ints, sums: Floats, draws: Floats, sweeps: float
) -> None:
    most, first = -np.inf, problem.first
    for kick in range(len(draws)):
        for k in range(1 + kick % _KICKED if kick else 0):
            product = int(draws[kick, 2 * k] * len(chosen))
            count = first[product + 1] - first[product]
            shift = 1 + int(draws[kick, 2 * k + 1] * (count - 1))
            chosen[product] = first[product] + (chosen[product] - first[product] + shift) % count
        _make_room(problem, chosen, sums, int(draws[kick, -1] * len(chosen)))
        sweeps -= _descend(problem, chosen, sums, sweeps)
        profit = _add_up(problem, chosen, sums)
        is_better = profit > most + _ROUNDING * abs(profit)
        most = profit if is_better else most
        for product in range(len(chosen)):
            best[product] = chosen[product] = chosen[product] if is_better else best[product]
        if sweeps <= 0:
            break


@step
def _make_room(problem: AssortmentProblem, chosen: Ints, sums: Floats, start: int) -> None:
    """Give products their first option, from `start` on, until the plan is within the limits."""
    _add_up(problem, chosen, sums)
    for k in range(len(chosen)):
        if sums[_USED, 0] <= problem.limit[0] and sums[_USED, 1] <= problem.limit[1]:
            break
        product = (start + k) % len(chosen)
        _choose(problem, chosen, sums, product, problem.first[product])


@step
def _descend(problem: AssortmentProblem, chosen: Ints, sums: Floats, sweeps: float) -> int:
    """Climb to a local optimum, and return the number of sweeps that it took.

    Under a limit, the moves that gain most for what they use go first, as a threshold falls.
    """
    threshold, done = np.inf, 0
    for count in range(_MOST_SWEEPS):
        moved, refused = _sweep(problem, chosen, sums, threshold)
        threshold, done = 0.7 * refused if count < _THRESHOLDS else 0.0, done + 1
        if moved or refused > 0:
            continue
        for product in range(len(chosen)):
            if chosen[product] != problem.first[product] and done < sweeps:
                moved, done = _swap(problem, chosen, sums, product) or moved, done + 1
        if not moved:
            break
    return done


@step
def _sweep(
    problem: AssortmentProblem, chosen: Ints, sums: Floats, threshold: float
) -> tuple[bool, float]:
    """Make each move whose gain for its share of the limits is over the threshold.

    Returns whether any was made, and the highest such ratio among the rest.
    """
    least, moved, refused = _ROUNDING * abs(_add_up(problem, chosen, sums)), False, 0.0
    for product in range(len(chosen)):
        option, gain = _best_move(problem, chosen, sums, product)
        if gain <= least:
            continue
        share = 0.0
        for k in range(2):
            more = problem.use[option, k] - problem.use[chosen[product], k]
            share += more / problem.limit[k] if more > 0 else 0.0
        if share > 0 and gain < threshold * share:
            refused = max(refused, gain / share)
        else:
            _choose(problem, chosen, sums, product, option)
            moved = True
    return moved, refused


@step
def _swap(problem: AssortmentProblem, chosen: Ints, sums: Floats, dropped: int) -> bool:
    """Give a product its first option and make the best other move, if together they gain."""
    before, was = _add_up(problem, chosen, sums), chosen[dropped]
    chosen[dropped] = problem.first[dropped]
    most = before + _ROUNDING * abs(before) - _add_up(problem, chosen, sums)
    mover, move = dropped, was
    for product in range(len(chosen)):
        option, gain = _best_move(problem, chosen, sums, product)
        if gain > most and product != dropped:
            most, mover, move = gain, product, option
    chosen[mover] = move
    return bool(mover != dropped)


@step
def _best_move(
    problem: AssortmentProblem, chosen: Ints, sums: Floats, product: int
) -> tuple[int, float]:
    """The product's best option that fits, and what it gains over the present one."""
    now, use = chosen[product], problem.use
    _leave_out(problem, chosen, sums, product)
    best, most, present = now, -np.inf, 0.0
    for option in range(problem.first[product], problem.first[product + 1]):
        fits = True
        for k in range(2):
            fits &= sums[_USED, k] + use[option, k] - use[now, k] <= problem.limit[k]
        if not fits and option != now:
            continue
        profit = -problem.fixed_cost[option]
        for k in range(len(problem.base_gain)):
            gain = sums[_OTHERS_GAIN, k] + problem.gain[option, k]
            profit += gain / (sums[_OTHERS_WEIGHT, k] + problem.weight[option, k])
        present = profit if option == now else present
        if profit > most:
            best, most = option, profit
    return best, most - present


@step
def _choose(
    problem: AssortmentProblem, chosen: Ints, sums: Floats, product: int, option: int
) -> None:
    _leave_out(problem, chosen, sums, product)
    for k in range(len(problem.base_gain)):
        sums[_GAIN, k] = sums[_OTHERS_GAIN, k] + problem.gain[option, k]
        sums[_WEIGHT, k] = sums[_OTHERS_WEIGHT, k] + problem.weight[option, k]
    for k in range(2):
        sums[_USED, k] += problem.use[option, k] - problem.use[chosen[product], k]
    chosen[product] = option


@step
def _leave_out(problem: AssortmentProblem, chosen: Ints, sums: Floats, product: int) -> None:
    """Fill in the sums over the other products."""
    for k in range(len(problem.base_gain)):
        gain = sums[_GAIN, k] - problem.gain[chosen[product], k]
        weight = sums[_WEIGHT, k] - problem.weight[chosen[product], k]
        if weight < 1e-3 * sums[_WEIGHT, k]:  # the difference has lost too many digits
            gain, weight = _of_type(problem, chosen, k, product)
        sums[_OTHERS_GAIN, k], sums[_OTHERS_WEIGHT, k] = gain, weight


@step
def _add_up(problem: AssortmentProblem, chosen: Ints, sums: Floats) -> float:
    """Compute the sums afresh, and return the profit."""
    profit = sums[_USED, 0] = sums[_USED, 1] = 0.0
    for k in range(len(problem.base_gain)):
        sums[_GAIN, k], sums[_WEIGHT, k] = _of_type(problem, chosen, k, len(chosen))
        profit += sums[_GAIN, k] / sums[_WEIGHT, k]
    for option in chosen:
        profit -= problem.fixed_cost[option]
        for k in range(2):
            sums[_USED, k] += problem.use[option, k]
    return profit


@step
def _of_type(
    problem: AssortmentProblem, chosen: Ints, type_: int, without: int
) -> tuple[float, float]:
    gain, weight = problem.base_gain[type_], problem.base_weight[type_]
    for product in range(len(chosen)):
        if product != without:
            gain += problem.gain[chosen[product], type_]
            weight += problem.weight[chosen[product], type_]
    return gain, weight

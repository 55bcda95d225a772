"""Products that differ in nothing but their margin are listed from the highest margin down."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Ints
from .problem import AssortmentProblem

_DIGITS = 10


def merged(problem: AssortmentProblem) -> tuple[AssortmentProblem, Callable[[Ints], Ints]]:
    """The problem with each set of like products as one, whose options are how many to list.

    Also returns the way back from its plans. A set of n has n + 1 plans in place of 2ⁿ.
    """
    sets, first = _like_sets(problem), problem.first
    if len(sets) == len(first) - 1:
        return problem, lambda chosen: chosen

    def rows(terms: Floats) -> Floats:
        parts = [
            np.cumsum(terms[np.append(first[each[0]], first[each] + 1)], axis=0)
            if len(each) > 1
            else terms[first[each[0]] : first[each[0] + 1]]
            for each in sets
        ]
        return np.concatenate(parts)

    counts = [len(each) + 1 if len(each) > 1 else np.diff(first)[each[0]] for each in sets]
    starts = np.cumsum([0, *counts])

    def expand(chosen: Ints) -> Ints:
        options = first[:-1].copy()
        for each, offset in zip(sets, chosen - starts[:-1], strict=True):
            options[each] += np.arange(len(each)) < offset if len(each) > 1 else offset
        return options

    terms = {name: rows(getattr(problem, name)) for name in ("gain", "weight", "fixed_cost", "use")}
    return problem._replace(first=starts, **terms), expand


def _like_sets(problem: AssortmentProblem) -> list[Ints]:
    """Each set from its best product down, and every other product as a set of one."""
    first = problem.first[:-1]
    terms = np.column_stack([problem.weight, problem.fixed_cost, problem.use])
    is_optional = (np.diff(problem.first) == 2) & ~terms[first].any(axis=1)
    keys = np.log(np.maximum(np.abs(terms), 1e-300)).round(_DIGITS) + 0.0  # without -0.0
    alike: dict[bytes | int, list[int]] = {}
    for product, option in enumerate(first.tolist()):
        key = keys[option + 1].tobytes() if is_optional[product] else product
        alike.setdefault(key, []).append(product)
    sets: list[Ints] = []
    for products in map(np.array, alike.values()):
        gain = problem.gain[problem.first[products + 1] - 1]
        order = np.argsort(-gain.sum(axis=1), kind="stable")
        is_chain = (np.diff(gain[order], axis=0) <= 10.0**-_DIGITS * np.abs(gain[order][1:])).all()
        sets += [products[order]] if is_chain else list(products[:, None])
    return sets

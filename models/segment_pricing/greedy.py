"""A quick plan for many segments: list one product after another, each at its best price."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Ints
from .landed import LandedCosts
from .problem import NONE, PricingProblem


def greedy_choices(problem: PricingProblem, costs: LandedCosts) -> Iterator[Ints]:
    """The segments' choices after each new listing, for as long as one seems to pay."""
    segments, products = problem.value.shape
    choice, surplus, earned = np.full(segments, NONE), np.zeros(segments), np.zeros(segments)
    unlisted = np.arange(products)
    while unlisted.size:
        # By rank and product: the price that wins the segments of highest value, down to that rank.
        reservation = problem.value[:, unlisted] - surplus[:, None] - problem.margin
        order = np.argsort(-reservation, axis=0, kind="stable")
        price, demand = np.take_along_axis(reservation, order, 0), problem.size[order].cumsum(0)
        unit_gain = price - costs.average(0, unlisted, demand)
        gain = unit_gain * demand - earned[order].cumsum(0)
        # The next segment must be as clearly against the product as these are for it.
        gain[:-1][price[1:] + 2 * problem.margin > price[:-1]] = -np.inf
        rank, column = np.unravel_index(gain.argmax(), gain.shape)
        if gain[rank, column] <= 0:
            return
        won, product = order[: rank + 1, column], unlisted[column]
        choice[won], earned[won] = product, unit_gain[rank, column] * problem.size[won]
        surplus[won] = problem.value[won, product] - price[rank, column]
        unlisted = np.delete(unlisted, column)
        yield choice.copy()

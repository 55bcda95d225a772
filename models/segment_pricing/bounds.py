"""The most that one customer can earn the seller, at landed costs.

A sale earns the product's price less its average cost. That cost falls with demand, but only those
whose reservation price reaches the price can add to demand. So each bound is the best, over the
prices at which one more segment could join, of the price less the average cost if all of them did.
"""

import numpy as np

from ..arrays import Floats, Ints
from .landed import LandedCosts
from .problem import NONE, PricingProblem


class Gains:
    """Bounds for each segment and option, before any segment has chosen."""

    def __init__(self, problem: PricingProblem, costs: LandedCosts) -> None:
        self.costs = costs
        reservation = np.where(problem.options[:, :NONE], problem.value - problem.margin, -np.inf)
        order = np.argsort(-reservation, axis=0, kind="stable")
        price, demand = np.take_along_axis(reservation, order, 0), problem.size[order].cumsum(0)
        reach = np.maximum(problem.size @ problem.options[:, :NONE], 1.0)
        products = np.arange(len(reach))
        self.at_any_price = np.full((len(costs.panels), *problem.options.shape), -np.inf)
        """By panel, segment and option."""
        self.least_cost = np.full((len(costs.panels), len(reach) + 1), np.inf)
        """By panel and option: the average cost at the most demand that there can be."""
        for panel in range(len(costs.panels)):
            gain = price - costs.average(panel, products, demand)
            at_or_below = np.maximum.accumulate(gain[::-1])[::-1]
            self.at_any_price[panel, order, products] = at_or_below
            self.least_cost[panel, :NONE] = costs.average(panel, products, reach)

    def of_segments(
        self, panel: Ints, product: Ints, price: Floats, demand: Floats, later: Floats, size: Floats
    ) -> Floats:
        """The bound for those who have chosen, by row and segment.

        Args:
            panel: By row.
            product: What each has chosen.
            price: The most that it can still be sold for.
            demand: Its demand so far.
            later: The most that each later segment could pay for it, along a further axis.
            size: Of each later segment.
        """
        order = np.argsort(-later, axis=-1)
        joining = np.minimum(np.take_along_axis(later, order, -1), price[..., None])
        prices = np.concatenate([price[..., None], joining], axis=-1)
        demands = np.concatenate([demand[..., None], size[order]], axis=-1).cumsum(axis=-1)
        average = self.costs.average(panel[:, None, None], product[..., None], demands)
        return np.asarray((prices - average).max(axis=-1))

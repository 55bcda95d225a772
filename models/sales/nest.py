"""How prices, features and empty shelves move sales, when a store's products form one nest.

A product's weight is its base sales times exp(lift), where the lift is its slopes times its
attributes. With W the store's total weight over its usual one, λ the nest coefficient and s the
share of customers who usually buy, sales are

    weight × W^(λ - 1) / (1 - s + s W^λ).

This is the nested logit, and log W is its inclusive value.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..nested_logit.shocks import mean_lift
from .grid import SalesGrid
from .sums import ratio


class Response(NamedTuple):
    """The parameters of the formula above."""

    slopes: Floats
    """By product and attribute."""
    nest_coefficient: float
    buying_share: float
    lift_variance: Floats | None = None
    """By series: that of the factor on its lift, which raises its mean weight."""

    def lift(self, grid: SalesGrid) -> Floats:
        """By series and period."""
        lift = np.einsum("na,ant->nt", self.slopes[grid.product], grid.attributes)
        return np.asarray(np.clip(lift, -30, 30))

    def at(self, grid: SalesGrid, base: Floats) -> "NestTerms":
        """How things stood in each period, given the base sales by series and period."""
        lift = self.lift(grid)
        if self.lift_variance is not None:
            lift = mean_lift(lift, self.lift_variance[:, None])
        own = grid.available * np.exp(lift)
        weight = grid.stores.sum(base * own)
        relative = ratio(weight, grid.stores.sum(base * grid.presence[:, None]))
        relative = np.where(relative > 0, relative, 1.0)
        odds = relative**self.nest_coefficient
        room = 1 - self.buying_share + self.buying_share * odds
        return NestTerms(
            own * (odds / room / relative)[grid.store],
            ratio(base * own, weight[grid.store]),
            np.log(relative),
            (1 - self.buying_share) / room,
        )


class NestTerms(NamedTuple):
    """The terms of the formula, by period."""

    factor: Floats
    """By series: sales over base sales."""
    share: Floats
    """By series: its share of its store's sales."""
    inclusive_value: Floats
    """By store."""
    not_buying: Floats
    """By store: the share of customers who buy nothing."""

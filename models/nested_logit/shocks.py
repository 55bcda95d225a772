"""Normal shocks to utility, which make sales vary more than Poisson counts.

A product's lift is what its price and features add to its utility. A shock of variance σ² has the
mean -σ²/2, so that it leaves the mean of exp(utility) alone. The part that scales the lift has the
mean 0: a promotion that goes well gains more than one that goes badly loses.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints

MOST_LIFT = 3.0
"""A greater lift is no less certain than this one."""


def uncertain_lift(lift: Floats) -> Floats:
    """What `lift_sd` multiplies."""
    return np.clip(lift, -MOST_LIFT, MOST_LIFT)


class Shock(NamedTuple):
    """The standard deviations of one shock's independent parts, by offer."""

    sd: Floats
    """Drawn anew in each period."""
    drift_sd: Floats
    """Drawn in each period, and kept: a random walk."""
    level_sd: Floats
    """Drawn once."""
    lift_sd: Floats
    """Drawn anew in each period, and multiplied by the lift."""

    @classmethod
    def of(cls, *variances: Floats) -> "Shock":
        """From the variances of its first parts."""
        rest = [np.zeros_like(variances[0])] * (len(cls._fields) - len(variances))
        return cls(*np.sqrt(np.maximum([*variances, *rest], 0.0)))

    def variance(self, period: int | Ints, lift: Floats | float = 0.0) -> Floats:
        """In a period, counted from 1."""
        lasting = self.level_sd**2 + period * self.drift_sd**2
        return np.asarray(
            self.sd**2 + lasting + (self.lift_sd * uncertain_lift(np.asarray(lift))) ** 2
        )


class Shocks(NamedTuple):
    """A local shock is drawn for each store's customers. The others are the same in all stores.

    Those of the category move the outside option, and the others a product's utility in its nest.
    """

    category: Shock
    local_category: Shock
    product: Shock
    local_product: Shock

    def only(self, offers: Ints) -> "Shocks":
        """Those of some offers."""
        return Shocks(*(Shock(*(part[offers] for part in shock)) for shock in self))

    @property
    def lift_variance(self) -> Floats:
        """Of the factor on each offer's lift."""
        return self.product.lift_sd**2 + self.local_product.lift_sd**2

    def category_variance(self, period: int | Ints) -> Floats:
        """Of what befalls all products at once."""
        return self.category.variance(period) + self.local_category.variance(period)

    def product_variance(self, period: int | Ints, lift: Floats) -> Floats:
        """Of what befalls each product."""
        return self.product.variance(period, lift) + self.local_product.variance(period, lift)


def mean_lift(lift: Floats, lift_variance: Floats) -> Floats:
    """The logarithm of the mean of exp(lift × its factor)."""
    return lift + lift_variance * uncertain_lift(lift) ** 2 / 2

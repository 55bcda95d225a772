"""What customers were offered, and what they took."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Choices:
    """A row for each product on offer in each situation: a shopping trip, or a period of sales."""

    products: int
    product: Ints
    situation: Ints
    """In rising order, from 0 and without gaps."""
    taken: Floats
    """How many customers took the row's product."""
    attributes: Floats
    """A column for the price, then one for each feature."""
    availability: Floats
    """The share of the situation for which the product was on the shelf; above 0."""
    no_purchases: Floats | None
    """How many bought nothing in each situation, if that is known."""
    customer: Ints | None = None
    """A number for whose each situation is, if that is known."""

    @cached_property
    def starts(self) -> Ints:
        """The first row of each situation."""
        return np.flatnonzero(np.diff(self.situation, prepend=-1))

    @cached_property
    def customers(self) -> Floats:
        """How many chose in each situation."""
        purchases = self.by_situation(self.taken)
        return purchases if self.no_purchases is None else purchases + self.no_purchases

    def by_situation(self, values: Floats) -> Floats:
        """The sum of the rows' values in each situation."""
        return np.add.reduceat(values, self.starts)

    def by_product(self, values: Floats) -> Floats:
        """The sum of the rows' values for each product. Values may have columns."""
        if values.ndim == 1:
            return np.bincount(self.product, values, self.products).astype(np.float64)
        return np.reshape([self.by_product(each) for each in values.T], (-1, self.products)).T

    def typical_attributes(self) -> Floats:
        """Each product's mean price and features over the situations in which it was on offer."""
        offers = np.bincount(self.product, minlength=self.products)
        return self.by_product(self.attributes) / offers[:, None]

    def only(self, rows: Bools) -> Self:
        """The choices with some rows, and with the situations that still have one."""
        kept, situation = np.unique(self.situation[rows], return_inverse=True)
        return replace(
            self,
            product=self.product[rows],
            situation=situation,
            taken=self.taken[rows],
            attributes=self.attributes[rows],
            availability=self.availability[rows],
            no_purchases=None if self.no_purchases is None else self.no_purchases[kept],
            customer=None if self.customer is None else self.customer[kept],
        )

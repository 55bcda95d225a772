"""A retailer's rules for its range and prices, as planners take them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from ..arrays import Bools, Floats, Ints
from .problem import SLACK

_DECIMALS = 9


class Endings(NamedTuple):
    """The fractions that prices may end in, in rising order. With none, any price will do.

    The allowed prices are numbered from the lowest up: that number is a price's rank.
    """

    fractions: tuple[float, ...] = ()

    @classmethod
    def of(cls, fractions: Sequence[float]) -> "Endings":
        """From fractions in any order."""
        return cls(tuple(sorted(set(fractions))))

    def rank(self, price: Floats) -> Floats:
        """That of the highest allowed price that is no higher."""
        whole, fraction = np.divmod(np.minimum(price, 1e18) + 10.0**-_DECIMALS, 1.0)
        return np.asarray(
            whole * len(self.fractions) + np.searchsorted(self.fractions, fraction) - 1
        )

    def price(self, rank: Floats) -> Floats:
        """The allowed price of each rank."""
        whole, place = np.divmod(rank, len(self.fractions))
        return np.asarray(np.round(whole + np.take(self.fractions, place.astype(int)), _DECIMALS))

    def below(self, price: Floats) -> Floats:
        """The highest allowed price that is no higher. Infinity stays."""
        if not self.fractions:
            return price
        return np.where(price < np.inf, self.price(self.rank(price)), price)

    def above(self, price: Floats) -> Floats:
        """The lowest allowed price that is no lower."""
        if not self.fractions:
            return price
        return np.where(
            price < np.inf, self.price(self.rank(price - 2 * 10.0**-_DECIMALS) + 1), price
        )

    def nearest(self, price: Floats) -> Floats:
        """The nearest allowed price."""
        below, above = self.below(price), self.above(price)
        return np.where(2 * price <= below + above, below, above)


@dataclass(frozen=True)
class RetailRules:
    """Arrays have an entry for each offer. The rules of price bind only a price that is free."""

    min_price: Floats
    max_price: Floats
    """The bounds that all rules leave together. They are themselves allowed prices."""
    endings: Endings
    price_group: Ints
    """Offers with the same number, which are one product in one zone, have one price."""
    zone: Ints
    """Sellers with the same number set their prices together. It is the place of the first."""
    required: Bools
    space: Floats
    shelf: Ints
    """The place of the offer's own seller, whose limits are the next two."""
    max_products: Floats
    shelf_space: Floats

    def only(self, offers: Ints) -> Self:
        """The rules of some offers."""
        arrays: dict[str, Any] = {
            k: v[offers] for k, v in vars(self).items() if isinstance(v, np.ndarray)
        }
        return replace(self, **arrays)

    @property
    def has_zones(self) -> bool:
        """Whether any seller's prices are tied to another's."""
        return bool((self.zone != self.shelf).any())

    def allowed(self, price: Floats, free: Bools) -> Floats:
        """The prices, with each that is `free` and on sale moved to the nearest allowed one."""
        nearest = self.endings.nearest(np.clip(price, self.min_price, self.max_price))
        return np.where(free & (price < np.inf), nearest, price)

    def overfill(self, listed: Bools) -> Floats:
        """For each offer, its shelf's count and space over their limits, in two rows."""
        count, space = (
            np.bincount(self.shelf, listed * use)[self.shelf] for use in (1, self.space)
        )
        return np.array([count - self.max_products, space - self.shelf_space * SLACK])

    def are_kept(self, price: Floats, own: Bools, free: Bools) -> bool:
        """Whether the `own` offers keep to all rules but those of zones."""
        listed = price < np.inf
        broken = (self.overfill(listed) > 0).any(axis=0) | (self.required & ~listed)
        return not (own & (broken | (self.allowed(price, free) != price))).any()

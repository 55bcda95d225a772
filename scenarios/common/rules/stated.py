"""The rules as a scenario states them, and what they come to together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ....models.arrays import Bools, Floats, Ints
from ....models.assortment.rules import Endings, RetailRules
from ...errors import shown

TOLERANCE = 1e-9
"""A price may be beyond a bound by this share."""
_UNSET = {
    "max_products": np.inf,
    "shelf_space": np.inf,
    "required": False,
    "min_price": 0.0,
    "max_price": np.inf,
    "max_price_change": np.nan,
    "min_margin": np.nan,
}


@dataclass(frozen=True)
class StatedRules:
    """Arrays have an entry for each offer, and each rule has the name of its key."""

    names: Sequence[str]
    sellers: Sequence[str]
    """By place; empty where the one seller has no name."""
    shelf: Ints
    """The place of the offer's seller."""
    price_zone: Ints
    """The place of the first seller in its zone."""
    cost: Floats
    list_price: Floats
    """NaN where the price is free."""
    is_planned: Bools
    """False where the seller posts what it is told, so that the rules of `planning` do not bind."""
    may_drop: Bools
    is_kept: Bools
    """No rule requires these, but their stock is already bought."""
    required: Bools
    space: Floats
    max_products: Floats
    shelf_space: Floats
    min_price: Floats
    max_price: Floats
    current_price: Floats
    max_price_change: Floats
    min_margin: Floats
    price_endings: Endings
    is_given: Bools | np.bool_ = np.False_
    """Whether `holding` has set the price."""

    def label(self, offer: int) -> str:
        """The offer, as a message names it."""
        return f"{shown(self.names[offer])}{self.place(offer)}"

    def place(self, offer: int) -> str:
        """The words that say whose it is, if any."""
        return f" at {shown(self.sellers[self.shelf[offer]])}" if self.sellers else ""

    @cached_property
    def in_force(self) -> list[str]:
        """The keys of the rules that are stated."""
        stated = {
            key: not np.allclose(getattr(self, key), unset, 0, 0, equal_nan=True)
            for key, unset in _UNSET.items()
        }
        stated["price_endings"] = bool(self.price_endings.fractions)
        stated["price_zone"] = bool((self.price_zone != self.shelf).any())
        return [key for key, is_stated in stated.items() if is_stated]

    def without(self, rule: str) -> Self:
        """All rules but one."""
        unset: dict[str, Any] = {"price_endings": Endings(), "price_zone": self.shelf}
        value = unset[rule] if rule in unset else np.full(len(self.cost), _UNSET[rule])
        changes: dict[str, Any] = {rule: value}
        return replace(self, **changes)

    def holding(self, given: Bools, price: Floats) -> Self:
        """The rules where these offers have these prices, whatever any rule says."""
        cleared: dict[str, Any] = {
            key: np.where(given, unset, getattr(self, key)) for key, unset in _UNSET.items()
        }
        return replace(
            self,
            list_price=np.where(given, price, self.list_price),
            is_given=given,
            is_planned=self.is_planned & ~given,
            may_drop=self.may_drop & ~given,
            **cleared,
        )

    @cached_property
    def while_running(self) -> Self:
        """The rules for prices that move, for which a list price is only the first."""
        return replace(self, list_price=np.where(self.is_planned, np.nan, self.list_price))

    @property
    def for_every_price(self) -> Self:
        """The rules if they bound list prices and `fixed` sellers too."""
        return replace(
            self, list_price=np.nan * self.cost, is_planned=np.ones_like(self.is_planned)
        )

    @cached_property
    def price_group(self) -> Ints:
        """One number for the offers of a product in a zone."""
        if "price_zone" not in self.in_force:
            return np.arange(len(self.cost))
        numbers: dict[tuple[int, str], int] = {}
        pairs = zip(self.price_zone.tolist(), self.names, strict=True)
        return np.array([numbers.setdefault(pair, len(numbers)) for pair in pairs])

    @cached_property
    def zone_price(self) -> Floats:
        """The list price, or else one that another seller in the zone has for the product."""
        stated = np.where(self.list_price < np.inf, self.list_price, np.nan)
        return np.where(np.isnan(self.list_price), self.in_group(np.fmax, stated), self.list_price)

    @cached_property
    def floors(self) -> dict[str, Floats]:
        """The lowest price by each rule; NaN where it does not bind."""
        has_choice = self.is_planned & (self.may_drop | np.isnan(self.list_price))
        return {
            "min_price": self.min_price,
            "min_margin": np.where(has_choice, self.cost / (1 - self.min_margin), np.nan),
            "max_price_change": self._moved(-1),
        }

    @cached_property
    def ceilings(self) -> dict[str, Floats]:
        """The highest price by each rule."""
        return {"max_price": self.max_price, "max_price_change": self._moved(1)}

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The lowest and highest price that all rules allow. The first is higher if none is."""
        low = self.in_group(np.fmax, np.fmax.reduce(list(self.floors.values())))
        high = self.in_group(np.fmin, np.fmin.reduce(list(self.ceilings.values())))
        free, stated = (
            np.isnan(self.zone_price),
            np.where(self.zone_price < np.inf, self.zone_price, np.nan),
        )
        low = np.where(free, self.price_endings.above(low), np.fmax(low, stated))
        high = np.where(free, self.price_endings.below(high), np.fmin(high, stated))
        return np.where(low <= high * (1 + TOLERANCE), np.minimum(low, high), low), high

    @property
    def has_no_price(self) -> Bools:
        """The offers for which the rules leave no price."""
        return np.asarray((self.bounds[0] > self.bounds[1]) & ~self.is_given)

    @property
    def game_price(self) -> Floats:
        """The list prices for a planner: infinite for what cannot be on sale."""
        return np.where(self.has_no_price, np.inf, self.zone_price)

    @cached_property
    def for_planners(self) -> RetailRules:
        """All rules together. A seller that plans nothing stands apart from its zone."""
        places = np.where(self.is_planned, self.shelf, len(self.shelf) + self.shelf.max())
        first = np.full(self.shelf.max() + 1, places.max())
        np.minimum.at(first, self.price_zone, places)
        is_unlimited = (self.max_products == np.inf) & (self.shelf_space == np.inf)
        low, high = self.bounds
        return RetailRules(
            low,
            np.maximum(low, high),
            self.price_endings,
            self.price_group,
            np.where(self.is_planned, first[self.price_zone], self.shelf),
            (self.required | (self.is_kept & is_unlimited)) & ~self.has_no_price,
            self.space,
            self.shelf,
            self.max_products,
            self.shelf_space,
        )

    def in_group(self, extreme: np.ufunc, values: Floats) -> Floats:
        """The `np.fmin` or `np.fmax` of each offer's price group."""
        if "price_zone" not in self.in_force:
            return values
        found = np.full(len(values), np.nan)
        extreme.at(found, self.price_group, values)
        return found[self.price_group]

    def _moved(self, direction: int) -> Floats:
        binds = self.is_planned & np.isnan(self.list_price)
        return np.where(binds, self.current_price * (1 + direction * self.max_price_change), np.nan)

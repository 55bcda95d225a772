"""What a seller can see when it decides, and the two decisions that it asks a policy for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..sim.arrays import Floats

NOT_ON_SALE = np.inf
"""The price of an offer that is not made."""


class Posted(NamedTuple):
    """A rival's offers, and their prices in the last period."""

    offers: tuple[str, ...]
    prices: Floats


@dataclass(frozen=True)
class View:
    """All that a seller knows. Arrays have a row for each replication."""

    period: int
    periods: int
    offers: tuple[str, ...]
    items: tuple[str, ...]
    stock: Floats
    on_order: Floats
    """Units of each item that are ordered or promised, and have not come."""
    overdue: Floats
    """Those of them that should have come by now."""
    last_prices: Floats
    last_sales: Floats
    last_profit: Floats
    rivals: Mapping[str, Posted]


class Ordering(Protocol):
    """Decides what to buy. It is asked first in each period."""

    def orders(self, view: View) -> ArrayLike:
        """Units of each item, by replication or the same for all."""


class Pricing(Protocol):
    """Decides what to charge. It is asked once orders without a lead time have come in."""

    def prices(self, view: View) -> ArrayLike:
        """The price of each offer or `NOT_ON_SALE`, by replication or the same for all."""


@dataclass(frozen=True)
class FixedPrices:
    """Prices set in advance: one list for all periods, or a row for each."""

    schedule: ArrayLike

    def prices(self, view: View) -> ArrayLike:
        """This period's prices."""
        schedule = np.asarray(self.schedule, dtype=np.float64)
        return schedule if schedule.ndim == 1 else np.asarray(schedule[view.period - 1])


@dataclass(frozen=True)
class PricesByStock:
    """Prices that follow supply, for a seller whose offers are its items, in the same order."""

    rules: Sequence[Callable[[Floats], Floats]]
    """For each item, from units on hand to the price."""

    def prices(self, view: View) -> ArrayLike:
        """Each rule's price, worked out once for each stock that occurs."""
        columns = []
        for rule, stock in zip(self.rules, view.stock.T, strict=True):
            levels, place = np.unique(stock, return_inverse=True)
            columns.append(rule(levels)[place])
        return np.column_stack(columns)


@dataclass(frozen=True)
class RoundedPrices:
    """Another policy's prices, each moved to the nearest multiple of `step`."""

    pricing: Pricing
    step: float

    def prices(self, view: View) -> ArrayLike:
        """The rounded prices; a half goes up."""
        exact = np.asarray(self.pricing.prices(view), dtype=np.float64)
        step = max(self.step, 1e-50)  # a finer one changes no price, and could overflow
        return np.asarray(np.floor(exact / step + 0.5 + 1e-9) * step)


@dataclass(frozen=True)
class OpeningOrder:
    """One order in the first period, and none after it."""

    units: ArrayLike = 0.0

    def orders(self, view: View) -> ArrayLike:
        """The order, if this is the first period."""
        return self.units if view.period == 1 else 0.0

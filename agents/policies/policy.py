"""What a seller can see when it decides, and the two decisions that it asks a policy for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ...sim.arrays import Floats

NOT_ON_SALE = np.inf
"""The price of an offer that is not made."""


@dataclass
class Posted:
    """A rival's offers, and their prices in the last period that has closed."""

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
    expiring: Floats = field(default_factory=lambda: np.zeros((0, 0, 0)))
    """By item and k: the units from earlier periods that expire within k + 1, this one included."""


class Ordering(Protocol):
    """Decides what to buy. It is asked first in each period."""

    def orders(self, view: View) -> ArrayLike:
        """Units of each item, by replication or the same for all."""


class Pricing(Protocol):
    """Decides what to charge. It is asked once orders without a lead time have come in."""

    def prices(self, view: View) -> ArrayLike:
        """The price of each offer or `NOT_ON_SALE`, by replication or the same for all."""

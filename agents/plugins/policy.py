"""A user's policy, which decides for one replication at a time and speaks in names."""

import copy
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from ...sim.arrays import Floats
from ..errors import PluginError
from ..policies.policy import NOT_ON_SALE, View
from ..sellers.seller import Seller
from .calling import call, name_of


@dataclass(frozen=True)
class SellerView:
    """What a seller knows when it decides. In period 1 there are no last prices, sales or profit.

    Attributes:
        period: The present period, counted from 1.
        periods: How many there are.
        offers: The names of all that the seller could put on sale.
        stock: Units on hand, by item.
        on_order: Units ordered or promised that have not come, by item.
        last_prices: The prices of what was on sale in the last period.
        last_sales: Units sold in the last period, by offer.
        last_profit: The last period's income less its costs.
        rival_prices: Each rival's prices in the last period.
    """

    period: int
    periods: int
    offers: tuple[str, ...]
    stock: Mapping[str, float]
    on_order: Mapping[str, float]
    last_prices: Mapping[str, float]
    last_sales: Mapping[str, float]
    last_profit: float
    rival_prices: Mapping[str, Mapping[str, float]]


class PythonPolicy:
    """Asks a user's `prices` and `orders` methods, with a copy of the object for each replication.

    The copies let a policy remember its own past, and keep it from learning of other replications.
    """

    def __init__(self, policy: object, rows: int) -> None:
        self._copies: list[Any] = [call(copy.deepcopy, policy) for _ in range(rows)]
        self._none: dict[str, float] = {}
        """No units of any of the market's items, those outside the seller's range included."""

    def take_over(self, seller: Seller) -> None:
        """Make those of a seller's decisions for which the user's class has a method."""
        self._none = dict.fromkeys(seller.market.ledger.items, 0.0)
        if hasattr(self._copies[0], "prices"):
            seller.pricing = self
        if hasattr(self._copies[0], "orders"):
            seller.ordering = self

    def prices(self, view: View) -> Floats:
        """Prices by offer; what the user leaves out is not on sale."""
        answers = self._ask("prices", view, dict.fromkeys(view.offers))
        return np.array(
            [[each.get(n, NOT_ON_SALE) for n in view.offers] for each in answers], float
        )

    def orders(self, view: View) -> Floats:
        """Orders by item; what the user leaves out, or the seller cannot carry, is not ordered."""
        answers = self._ask("orders", view, self._none)
        return np.array([[each.get(name, 0.0) for name in view.items] for each in answers], float)

    def _ask(
        self, decision: str, view: View, known: Collection[str]
    ) -> Iterator[Mapping[str, Any]]:
        for row, policy in enumerate(self._copies):
            method = getattr(policy, decision)
            yield _checked(method, call(method, self._view(view, row)), known)

    def _view(self, view: View, row: int) -> SellerView:
        return _one_row(view, row, self._none)


def _checked(method: Callable[..., Any], answer: Any, known: Collection[str]) -> Mapping[str, Any]:
    who = name_of(method)
    if hasattr(answer, "to_frame") and hasattr(answer, "items"):  # a pandas Series
        answer = dict(answer.items())
    if not isinstance(answer, Mapping):
        raise PluginError(f"{who} returned {answer!r}; return a dict from names to numbers")
    for name, value in answer.items():
        if name not in known:
            raise PluginError(f"{who} returned the name {name!r}; use those in {list(known)[:20]}")
        if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
            raise PluginError(f"{who} returned {value!r} for {name!r}; use a number of 0 or more")
    return answer


def _one_row(view: View, row: int, none: dict[str, float]) -> SellerView:
    def named(names: Sequence[str], values: Floats) -> dict[str, float]:
        pairs = zip(names, values[row].tolist(), strict=True)
        return {name: value for name, value in pairs if value < NOT_ON_SALE}

    return SellerView(
        period=view.period,
        periods=view.periods,
        offers=view.offers,
        stock=none | named(view.items, view.stock),
        on_order=none | named(view.items, view.on_order),
        last_prices=named(view.offers, view.last_prices),
        last_sales=named(view.offers, view.last_sales),
        last_profit=float(view.last_profit[row]),
        rival_prices={
            name: named(posted.offers, posted.prices) for name, posted in view.rivals.items()
        },
    )

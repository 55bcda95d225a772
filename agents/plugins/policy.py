"""A user's policy, which decides for one replication at a time and speaks in names."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from ...sim.arrays import Floats
from ..policies.policy import NOT_ON_SALE, View
from ..sellers.seller import Seller
from .calling import PluginError, call, name_of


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

    def take_over(self, seller: Seller) -> None:
        """Make those of a seller's decisions for which the user's class has a method."""
        if hasattr(self._copies[0], "prices"):
            seller.pricing = self
        if hasattr(self._copies[0], "orders"):
            seller.ordering = self

    def prices(self, view: View) -> Floats:
        """Prices by offer; what the user leaves out is not on sale."""
        return self._ask([each.prices for each in self._copies], view, view.offers, NOT_ON_SALE)

    def orders(self, view: View) -> Floats:
        """Orders by item; what the user leaves out is not ordered."""
        return self._ask([each.orders for each in self._copies], view, view.items, 0.0)

    @staticmethod
    def _ask(
        methods: Sequence[Callable[..., Any]], view: View, names: Sequence[str], absent: float
    ) -> Floats:
        column = {name: index for index, name in enumerate(names)}
        answers = np.full((len(methods), len(names)), absent)
        for row, method in enumerate(methods):
            for name, value in _checked(method, call(method, _one_row(view, row)), column).items():
                answers[row, column[name]] = value
        return answers


def _checked(
    method: Callable[..., Any], answer: Any, known: Mapping[str, int]
) -> Mapping[str, Any]:
    who = name_of(method)
    if not isinstance(answer, Mapping):
        raise PluginError(f"{who} returned {answer!r}; return a dict from names to numbers")
    for name, value in answer.items():
        if name not in known:
            raise PluginError(f"{who} returned the name {name!r}; use those in {list(known)[:20]}")
        if not isinstance(value, Real) or not 0 <= float(value) < math.inf:
            raise PluginError(f"{who} returned {value!r} for {name!r}; use a number of 0 or more")
    return answer


def _one_row(view: View, row: int) -> SellerView:
    def named(names: Sequence[str], values: Floats) -> dict[str, float]:
        pairs = zip(names, values[row].tolist(), strict=True)
        return {name: value for name, value in pairs if value < NOT_ON_SALE}

    return SellerView(
        period=view.period,
        periods=view.periods,
        offers=view.offers,
        stock=named(view.items, view.stock),
        on_order=named(view.items, view.on_order),
        last_prices=named(view.offers, view.last_prices),
        last_sales=named(view.offers, view.last_sales),
        last_profit=float(view.last_profit[row]),
        rival_prices={name: named(*posted) for name, posted in view.rivals.items()},
    )

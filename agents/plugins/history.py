"""A user's policy in a backtest, which also sees the sales before the present period."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ...sim.arrays import Floats
from ..policies.policy import View
from .policy import PythonPolicy, SellerView


@dataclass(frozen=True)
class HistoryView(SellerView):
    """What a buyer knows in a backtest. An item's name is the pair (store, product).

    Frames have a row for each item, and a column for each earlier period.

    Attributes:
        date: The present period's date or number.
        dates: Gives those of so many periods, from the present one on.
        sales: The recorded units sold; NaN where there is no record.
        available: The share of the period on the real shelf; 0 where there is no record.
        features: A frame for the price and for each feature that the sales have.
        position: Units on hand and on order.
        terms: A column for the lead time, for each cost and so on.
    """

    date: Any
    dates: Callable[[int], "pd.Index[Any]"]
    sales: pd.DataFrame
    available: pd.DataFrame
    features: Mapping[str, pd.DataFrame]
    position: "pd.Series[float]"
    terms: pd.DataFrame


class HistoryPolicy(PythonPolicy):
    """Asks a user's `orders` with a `HistoryView`.

    `past` gives the fields of the view that come from the history, in a period counted from 1.
    """

    def __init__(
        self, policy: object, items: pd.MultiIndex, past: Callable[[int], dict[str, Any]]
    ) -> None:
        super().__init__(policy, rows=1)
        self._items, self._past = items, past
        self._none = dict.fromkeys(items, 0.0)

    def orders(self, view: View) -> Floats:
        """Orders by item; what the user leaves out is not ordered."""
        return super().orders(replace(view, offers=tuple(self._none), items=tuple(self._none)))

    def _view(self, view: View, row: int) -> HistoryView:
        position = pd.Series(view.stock[row] + view.on_order[row], self._items)
        usual: dict[str, Any] = vars(super()._view(view, row)) | {"last_prices": {}}
        return HistoryView(**usual, position=position, **self._past(view.period))

"""The orders that a history's past calls for."""

from typing import NamedTuple

import numpy as np

from ...models.arrays import Floats
from ...models.inventory.demand import Forecast
from ...models.inventory.orders import Replenisher
from ...models.inventory.records import items_of
from ...models.inventory.rolling import due_in_time, open_ended_policy
from ...models.sales.sums import ratio
from ..display import counted
from .inputs import BuyingInputs
from .stock import StockState

COVER_WINDOW = 13


class Outlook(NamedTuple):
    """What `optimal` makes of the past."""

    forecast: Forecast
    policy: Replenisher

    def orders(self, stock: StockState, period: int = 1) -> Floats:
        """By replication and series, in one of the forecast's periods, counted from 1."""
        due = due_in_time(self.policy.items, stock.due)
        return self.policy.orders(period, stock.on_hand, stock.expiring, due)


class Buyer:
    """Decides in the period `now` from the periods before it alone."""

    def __init__(self, inputs: BuyingInputs) -> None:
        self.history, self.terms = history, terms = inputs.history, inputs.terms
        self.forecaster = history.forecaster(terms.horizon, inputs.calendar)
        self._calendar = inputs.calendar
        self.items = items_of(
            len(history.keys),
            lead_time=terms.lead_time,
            review_period=terms.order_every,
            case_size=terms.case_size,
            shelf_life=terms.shelf_life,
            underage=terms.shortage_cost,
            holding_cost=terms.holding_cost,
            waste_loss=terms.waste_cost,
            order_cost=terms.order_cost,
        )

    def forecast(self, now: int, decisions: int = 1) -> Forecast:
        """The demand that the orders of so many periods must cover."""
        horizon = self.terms.horizon
        found = self.forecaster.forecast(now, horizon, horizon + decisions - 1)
        return Forecast(*(np.ascontiguousarray(each.T) for each in (found.mean, found.variance)))

    def outlook(self, now: int, decisions: int = 1) -> Outlook:
        """The forecast, and the best rules for it."""
        forecast = self.forecast(now, decisions)
        return Outlook(forecast, open_ended_policy(self.items, forecast, self.terms.min_fill_rate))

    def cover_orders(self, now: int, stock: StockState, cover: Floats) -> Floats:
        """Up to `cover` periods of the mean sales of late while on the shelf, in whole cases."""
        recent = slice(max(now - COVER_WINDOW, 0), now)
        available = self.history.available[:, recent]
        mean = ratio((self.history.units[:, recent] * (available > 0)).sum(1), available.sum(1))
        short = np.maximum(cover * mean - stock.on_hand - stock.due.sum(axis=-1), 0.0)
        return np.asarray(np.floor(short / self.terms.case_size + 0.5) * self.terms.case_size)

    def usual_stock(self, now: int, reach: int) -> StockState:
        """A period's forecast on hand, and another for each period of the lead time."""
        terms, ahead = self.terms, np.arange(reach + 1)
        units = np.round(self.forecast(now).mean[0])
        due = units[:, None] * ((ahead > 0) & (ahead < terms.lead_time[:, None]))
        on_hand = units * (terms.order_every + (terms.lead_time > 0))
        return StockState(on_hand, due, np.zeros((len(units), terms.shelf_life.max())))

    def assumptions(self, first: int, end: int) -> list[str]:
        """What the forecasts for these periods took for granted."""
        year, unit = self.history.sales.timeline.periods_a_year, self.history.unit
        short = (
            f"{counted(first, unit)} of history cannot show that a yearly season repeats, so "
            "forecasts from them have none. Allow for holidays yourself."
        )
        return [*[short] * bool(year and first <= year), *self._on_promotions(first, end)]

    def _on_promotions(self, first: int, end: int) -> list[str]:
        calendar, names = self._calendar, " and ".join(f"`{x}`" for x in self.history.features)
        if not self.forecaster.uses_attributes:
            unused = "The calendar plays no part, as no price or promotion moved in the sales."
            return [unused] * (calendar is not None)
        if calendar is None:
            return [
                f"Past sales are cleared of the effects of {names}. Those to come are taken as "
                "unknown, and on average like those of the last 52 periods. If you plan them "
                "ahead, give a `calendar`."
            ]
        period = self.history.calendar_cells(calendar)[1]
        if not ((period >= first) & (period < end)).any():
            span = f"{self.history.label(first)} to {self.history.label(end - 1)}"
            return [f"{calendar.source}: it has no row from {span}, so nothing special is planned."]
        return [
            f"Forecasts know {names} ahead, from the calendar. Where it has no row, each is the "
            "median of its last 13 values."
        ]

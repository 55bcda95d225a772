"""What is on sale in the periods to come, at what price and with what promotion."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...models.arrays import Floats, Ints
from ...models.sales.model import Future, SalesModel
from ...models.sales.sums import ratio
from ..display import counted
from ..errors import ScenarioError, shown, suggest
from ..limits import MOST_CELLS
from ..reading.sales import Calendar
from .cycles import cycles_of
from .series import SalesSeries

USUAL_PERIODS = 13
_MOST_PERIODS = 10_000  # of a market
_WHOLE = 0.75
"""A calendar with this share of all its stores' rows is whole. A shorter one lists only changes."""


@dataclass(frozen=True)
class SalesSchedule:
    """Arrays are by series of `model`, which has any that are new, and then by period."""

    series: SalesSeries
    model: SalesModel
    like: Ints
    """By series: itself, or for a new one the series of the sales that stands in for it."""
    positions: Ints
    available: Floats
    price: Floats
    features: Floats
    """By feature, first."""
    cost: Floats
    """By series alone."""
    rows: tuple[Ints, Ints] = field(default=(np.zeros(0, np.int64),) * 2)
    """The series and the period of each of the calendar's rows."""
    notes: tuple[str, ...] = ()

    @classmethod
    def usual(cls, series: SalesSeries, model: SalesModel) -> "SalesSchedule":
        """The next periods, with what each store now carries at its regular price."""
        like, positions = np.arange(len(series.store)), series.end + np.arange(USUAL_PERIODS)
        regular = cls._regular(series, model, like, positions)
        number, period = np.nonzero(regular.available)
        return replace(regular, rows=(number, period))

    @classmethod
    def of(
        cls, series: SalesSeries, model: SalesModel, calendar: Calendar, *, every_period: bool
    ) -> "SalesSchedule":
        """That of a calendar: over the periods that it names, or every one from first to last."""
        store, product = (
            _codes(calendar, key, names)
            for key, names in [("store", series.sales.stores), ("product", series.sales.products)]
        )
        number = series.number(store, product)
        new, place = np.unique(np.c_[store, product][number < 0], axis=0, return_inverse=True)
        number[number < 0] = len(series.store) + place.ravel()
        model, like = model.with_listings(*new.T)
        positions = np.unique(calendar.position)
        first, last = int(positions[0]), int(positions[-1])
        expected = series.is_carried[np.isin(series.store, store)].sum() * (last - first + 1)
        is_whole = bool(len(number) >= _WHOLE * expected)
        if not is_whole and first >= series.end:  # so that two lists of changes cover the same time
            first, last = series.end, max(last, series.end + USUAL_PERIODS - 1)
        count = last - first + 1 if every_period else len(positions)
        if count * len(like) * (2 + len(series.sales.features)) > MOST_CELLS or (
            every_period and count > _MOST_PERIODS
        ):
            problem = f"its {count:,} periods are too many. Check its first and last."
            raise ScenarioError(f"{calendar.source}: {problem}")
        positions = first + np.arange(count) if every_period else positions
        rows = number, np.searchsorted(positions, calendar.position)
        return cls._regular(series, model, like, positions)._with_rows(calendar, rows, is_whole)

    def frame(self) -> pd.DataFrame:
        """Its rows, as a calendar."""
        sales, (number, period) = self.series.sales, self.rows
        columns = {
            "store": np.array(sales.stores, dtype=object)[self.model.store[number]],
            "product": np.array(sales.products, dtype=object)[self.model.product[number]],
            "period": sales.timeline.periods(self.positions[period]),
        }
        price = {"price": self.price[self.rows]} if self.series.has_prices else {}
        return pd.DataFrame(
            columns
            | price
            | dict(zip(sales.features, self.features[:, number, period], strict=True))
        )

    @property
    def future(self) -> Future:
        """As the model takes it. A calendar of the past is taken to start now."""
        series = self.series
        log_price = np.nan_to_num(np.log(self.price / series.usual_price[self.like, None]))
        usual = np.reshape(list(series.usual_features.values()), (-1, 1, 1))
        ahead = self.positions - min(self.positions[0], series.end) + 1
        cycles = cycles_of(series.sales.timeline, self.positions)
        return Future(
            np.concatenate([log_price[None], self.features - usual]), self.available, ahead, cycles
        )

    @classmethod
    def _regular(
        cls, series: SalesSeries, model: SalesModel, like: Ints, positions: Ints
    ) -> "SalesSchedule":
        every = np.ones((len(like), len(positions)))
        is_carried = series.is_carried[like] & (like == np.arange(len(like)))
        features = np.reshape(list(series.usual_features.values()), (-1, 1, 1)) * every
        price = series.regular_price[like, None] * every
        return cls(
            series,
            model,
            like,
            positions,
            is_carried[:, None] * every,
            price,
            features,
            series.cost[like],
        )

    def _with_rows(
        self, calendar: Calendar, rows: tuple[Ints, Ints], is_whole: bool
    ) -> "SalesSchedule":
        def column(key: str, otherwise: Any) -> Floats:
            values = calendar.frame[key].to_numpy(float) if key in calendar.frame else np.nan
            return np.asarray(
                np.where(np.isnan(values), otherwise, values) + np.zeros(len(rows[0]))
            )

        available, price, features = (
            self.available * (not is_whole),
            self.price.copy(),
            self.features.copy(),
        )
        available[rows], price[rows] = column("available", 1.0), column("price", price[rows])
        price[~(price > 0)] = self.price[~(price > 0)]
        for values, (name, usual) in zip(features, self.series.usual_features.items(), strict=True):
            given = column(name, usual)
            values[rows] = given if given.any() else usual
        costs = column("cost", np.nan)
        counts = np.bincount(rows[0], costs >= 0, len(price))
        cost = ratio(np.bincount(rows[0], np.nan_to_num(costs), len(price)), counts, np.nan)
        notes = [
            *calendar.notes,
            *self._gap_notes(
                calendar, int(self.available.sum() - self.available[rows].sum()), is_whole
            ),
        ]
        cost = np.where(np.isnan(cost), self.cost, cost)
        return replace(
            self,
            available=available,
            price=price,
            features=features,
            cost=cost,
            rows=rows,
            notes=tuple(notes),
        )

    def _gap_notes(self, calendar: Calendar, absent: int, is_whole: bool) -> list[str]:
        notes = []
        if absent:
            taken = "as not on sale, since it lists nearly all" if is_whole else "at regular prices"
            notes.append(
                f"{calendar.source}: it lacks {counted(absent, 'row')} of a store, product and "
                f"period, taken {taken}."
            )
        if new := len(self.like) - len(self.series.store):
            notes.append(
                f"{calendar.source}: {counted(new, 'listing')} of a product in a store that never "
                "had it can be forecast only from other stores."
            )
        return notes


def _codes(calendar: Calendar, key: str, names: list[str]) -> Ints:
    codes = pd.Index(names).get_indexer(pd.Index(calendar.frame[key]))
    if (codes < 0).any():
        row = int((codes < 0).argmax())
        name = calendar.frame[key].iloc[row]
        raise ScenarioError(
            f"{calendar.source}, row {calendar.row_numbers[row]}, {key} = {shown(name)}: the sales "
            f"have no such {key}, so it cannot be forecast. {suggest(name, names)}"
        )
    return np.asarray(codes, dtype=np.int64)

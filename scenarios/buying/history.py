"""Recorded sales as series, in the order of their names."""

import datetime
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...models.arrays import Bools, Floats, Ints
from ...models.groups import Groups
from ...models.sales.grid import SalesGrid
from ...models.sales.rolling import RollingForecaster
from ..errors import ScenarioError, shown
from ..fitted_market.cycles import cycles_of
from ..limits import MOST_CELLS
from ..reading.sales import Calendar, Sales
from ..reading.sales.dates import day_of, read_date

Key = tuple[str, str]
"""The store and the product of a series."""

_LEAST_ABSENCE = 13
_WHOLE = re.compile(r"(-?[0-9]{1,15})(?:\.0)?")


class SalesHistory:
    """Arrays are by series, and then by period counted from 0.

    Attributes:
        keys: Each series. Those of `further` that the sales lack have no record in any period.
        units: What sold; 0 where there is no record.
        available: The share of the period on the shelf; 0 where there is no record.
    """

    def __init__(self, sales: Sales, further: Iterable[Key] = ()) -> None:
        self.sales, rows, count = sales, sales.panel, len(sales.products)
        series, pairs = pd.factorize(rows.store.astype(np.int64) * count + rows.product)
        own = [(sales.stores[k // count], sales.products[k % count]) for k in pairs.tolist()]
        self.keys = sorted({*own, *further}, key=lambda key: [*map(_natural, key)])
        self.number = {key: number for number, key in enumerate(self.keys)}
        self._first = int(rows.position.min())
        self.periods = int(rows.position.max()) + 1 - self._first
        self._check_size()
        self._cells = self.numbers(own)[series], rows.position - self._first
        self.store, self.product = (
            pd.factorize(np.array(each, dtype=object))[0] for each in zip(*self.keys, strict=True)
        )
        self.units = self.spread(rows.figures["units"], 0.0)
        self.is_recorded = self.spread(1.0, 0.0) > 0
        self.available = self.spread(rows.figures.get("available", 1.0), 0.0)
        if rows.omits_zeros:
            self._add_last_zeros()

    def numbers(self, keys: Iterable[Key]) -> Ints:
        """The number of each series; -1 for one that is unknown."""
        return np.array([self.number.get(key, -1) for key in keys], dtype=np.int64)

    def spread(self, by_row: Floats | float, otherwise: float = np.nan) -> Floats:
        """A column of the sales, by series and period."""
        values = np.full((len(self.keys), self.periods), otherwise)
        values[self._cells] = by_row
        return values

    @cached_property
    def index(self) -> pd.MultiIndex:
        """The series, for a frame."""
        return pd.MultiIndex.from_tuples(self.keys, names=["store", "product"])

    @cached_property
    def features(self) -> dict[str, Floats]:
        """The price, if there is one, and each feature. They are NaN where there is no row."""
        figures = self.sales.panel.figures
        names = [name for name in ("price", *self.sales.features) if name in figures]
        return {name: self.spread(figures[name]) for name in names}

    @property
    def absence(self) -> int:
        """The periods off the shelf after which a series is no longer carried: a quarter year."""
        return max(round((self.sales.timeline.periods_a_year or 0) / 4), _LEAST_ABSENCE)

    @property
    def unit(self) -> str:
        """What a period is called."""
        timeline = self.sales.timeline
        return timeline.unit if timeline.unit and timeline.step == 1 else "period"

    def dates(self, first: int, count: int) -> "pd.Index[Any]":
        """The dates or the numbers of some periods, which may lie past the last."""
        positions = self._first + first + np.arange(count)
        dates: pd.Index[Any] = pd.Index(self.sales.timeline.periods(positions), name="period")
        return dates

    def label(self, period: int) -> str | int:
        """A period's date or number, as plain data."""
        date = self.dates(period, 1)[0]
        return str(date.date()) if self.sales.timeline.is_dated else int(date)

    def period_of(self, option: str, value: object) -> int:
        """The period that an option names. Among dates, a number counts the periods from 1."""
        timeline, text = self.sales.timeline, str(value).strip()
        number, position = _WHOLE.fullmatch(text), -1
        if number and not timeline.is_dated:
            position = int(timeline.positions(int(number[1])))
        elif number and len(number[1]) < 6:
            position = self._first + int(number[1]) - 1
        elif timeline.is_dated and (day := self._day_of(option, value)):
            position = int(timeline.positions(np.datetime64(day)))
        return self._within(option, value, position)

    def forecaster(self, reach: int, calendar: Calendar | None) -> RollingForecaster:
        """One that can look `reach` periods past the last."""
        span, is_open = self.periods + reach, self.available > 0
        cycles = cycles_of(self.sales.timeline, self._first + np.arange(span))
        attributes = np.where(is_open, self._attributes(self.features, self.periods), np.nan)
        grid = SalesGrid(
            self.store, self.product, self.units * is_open, self.available, attributes, cycles
        )
        planned = None if calendar is None else self._planned(calendar, span)
        return RollingForecaster(grid, self.absence, planned)

    def calendar_cells(self, calendar: Calendar) -> tuple[Ints, Ints]:
        """The series and the period of each of a calendar's rows."""
        keys = zip(calendar.frame["store"], calendar.frame["product"], strict=True)
        return self.numbers(keys), calendar.position - self._first

    def named(self, series: Sequence[int] | Ints, most: int = 5) -> str:
        """Some series, for a note."""
        has_stores = self.store.any()
        keys = (self.keys[each] for each in series[:most])
        names = [f"{shown(p)} in {shown(store)}" if has_stores else shown(p) for store, p in keys]
        return ", ".join(names) + (f" and {len(series) - most:,} more" * (len(series) > most))

    def _planned(self, calendar: Calendar, span: int) -> Floats:
        series, period = self.calendar_cells(calendar)
        rows = (series >= 0) & (period >= 0) & (period < span)
        columns = {name: np.full((len(self.keys), span), np.nan) for name in self.features}
        for name in columns.keys() & set(calendar.frame):
            columns[name][series[rows], period[rows]] = calendar.frame[name].to_numpy(float)[rows]
        return self._attributes(columns, span)

    def _attributes(self, columns: dict[str, Floats], periods: int) -> Floats:
        """Log price and then each feature, or none at all."""
        if not columns:
            return np.zeros((0, len(self.keys), periods))
        price = columns.get("price", np.ones((len(self.keys), periods)))
        log_price = np.log(np.where(price > 0, price, np.nan))
        return np.array([log_price, *(columns[name] for name in self.sales.features)])

    def _add_last_zeros(self) -> None:
        """A till shows no zeros after a last sale. A buyer cannot know that it was the last."""
        is_open = Groups(self.store).total(self.is_recorded.astype(float)) > 0
        unsold: Bools = is_open & (self.is_recorded.cumsum(axis=1) > 0) & ~self.is_recorded
        row = np.maximum.accumulate(self.is_recorded * np.arange(self.periods), axis=1)
        for name, values in self.features.items():
            last = np.take_along_axis(values, row, axis=1)
            values[unsold] = last[unsold] if name == "price" else 0.0
        self.is_recorded |= unsold
        self.available[unsold] = 1.0

    def _day_of(self, option: str, value: object) -> datetime.date | None:
        text = str(value)[:10] if isinstance(value, np.datetime64) else str(day_of(value)).strip()
        day_first, month_first = read_date(text)
        if day_first and month_first and day_first != month_first:
            if self.sales.day_first is None:
                problem = "day and month could be either way round. Write it as YYYY-MM-DD."
                raise ScenarioError(f"{option} = {shown(value)}: {problem}")
            return day_first if self.sales.day_first else month_first
        return day_first or month_first

    def _within(self, option: str, value: object, position: int) -> int:
        if not 0 <= position - self._first < self.periods:
            counted = f", or a count from 1 to {self.periods:,}" * self.sales.timeline.is_dated
            raise ScenarioError(
                f"{option} = {shown(value)}: the sales have no such period. Use one from "
                f"{self.label(0)} to {self.label(self.periods - 1)}{counted}."
            )
        return position - self._first

    def _check_size(self) -> None:
        if len(self.keys) * self.periods * (2 + len(self.sales.features)) > MOST_CELLS:
            raise ScenarioError(
                f"{self.sales.source}: {len(self.keys):,} series over {self.periods:,} periods "
                "are too many. Check the first and last dates, or use a longer `period`."
            )


def _natural(name: str) -> tuple[int, str]:
    """Numbers come first, and 9 before 10."""
    return len(name) if name.isdigit() else 2**31, name

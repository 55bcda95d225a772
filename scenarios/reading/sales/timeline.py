"""The evenly spaced periods that sales fall in."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ....models.arrays import Ints
from ...errors import ScenarioError
from .periods import Times

_MONDAY = np.datetime64("2024-01-01")
_DAY, _MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")  # NumPy deprecates bare numbers
_DAYS = {"day": 1, "week": 7, "month": 30.436875}


@dataclass(frozen=True)
class Timeline:
    """Maps periods to positions 0, 1, 2... and back, past the end of the sales too."""

    first: Any
    """The first period: a `datetime64[D]`, or a whole number."""
    unit: str | None
    """Day, week or month, where that is known."""
    step: int = 1
    """How many of those a period lasts."""

    @property
    def is_dated(self) -> bool:
        """Whether periods are dates, and not numbers."""
        return isinstance(self.first, np.datetime64)

    @property
    def periods_a_year(self) -> float | None:
        """The length of the yearly season, if it is known."""
        return None if self.unit is None else 365.2425 / (_DAYS[self.unit] * self.step)

    def positions(self, periods: ArrayLike) -> Ints:
        """The position of the period in which each date or number falls."""
        if not self.is_dated:
            passed = np.asarray(periods, dtype=np.int64) - self.first
            return np.asarray(passed // self.step)
        resolution = "M8[M]" if self.unit == "month" else "M8[D]"
        passed = np.asarray(periods).astype(resolution) - self.first.astype(resolution)
        return np.asarray(
            passed.astype(np.int64) // (self.step * (7 if self.unit == "week" else 1))
        )

    def periods(self, positions: ArrayLike) -> NDArray[Any]:
        """The period at each position, as the column `period` holds it."""
        passed = np.asarray(positions, dtype=np.int64) * self.step
        if not self.is_dated:
            return np.asarray(self.first + passed)
        if self.unit != "month":
            days = passed * (7 if self.unit == "week" else 1)
            return np.asarray(self.first + days * _DAY, "M8[ns]")
        start = self.first.astype("M8[M]")
        day = 30 * _DAY if _is_month_end(self.first) else self.first - start.astype("M8[D]")
        months = start + passed * _MONTH
        last_days = (months + _MONTH).astype("M8[D]") - _DAY
        return np.asarray(np.minimum(months.astype("M8[D]") + day, last_days), "M8[ns]")


def own_timeline(times: Times) -> Timeline:
    """The periods that a table has as it stands."""
    values = np.unique(times.values)
    if not times.are_dates:
        return Timeline(int(values[0]), times.unit, _step(np.diff(values)))
    if len(values) == 1:
        return Timeline(values[0], times.unit or "day")
    months = values.astype("M8[M]")
    days_in = values - months.astype("M8[D]")
    gaps = np.diff(values).astype(np.int64)
    in_weeks = not (gaps % 7).any()
    if _is_month_end(values).all() or (np.ptp(days_in) < _DAY and (not in_weeks or not days_in[0])):
        quarterly = len(values) > 2 and not (np.diff(months).astype(np.int64) % 3).any()
        return Timeline(values[0], "month", 3 if quarterly else 1)
    if in_weeks:
        return Timeline(values[0], "week", _step(gaps // 7))
    return Timeline(values[0], "day")


def summed_to(own: Timeline, period: str | None, source: str) -> Timeline:
    """The periods that the user asks for. Weeks that are made of days start on Monday."""
    if period in (None, own.unit) or (own.unit, period, own.step) == ("day", "week", 7):
        return own
    if own.unit is None:
        return Timeline(own.first, period)
    if own.is_dated and period == "month":
        return Timeline(own.first.astype("M8[M]").astype("M8[D]"), period)
    if own.is_dated and period == "day":
        return Timeline(own.first, period)
    if own.is_dated:
        return Timeline(own.first - (own.first - _MONDAY).astype(np.int64) % 7 * _DAY, period)
    if (own.unit, period) == ("day", "week"):
        return Timeline(own.first, "day", 7)
    raise ScenarioError(
        f"{source}: its {own.unit}s are numbered, and cannot be made into {period}s. Give dates, "
        "or leave out the option `period`."
    )


def _step(gaps: Ints) -> int:
    """The spacing of periods, if there are enough of them to show it."""
    return int(np.gcd.reduce(gaps)) if len(gaps) > 3 else 1


def _is_month_end(days: Any) -> Any:
    return (days + _DAY).astype("M8[M]") != days.astype("M8[M]")

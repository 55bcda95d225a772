"""When each row of a table happened: a date, or the number of a period."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....models.arrays import Ints
from ...errors import shown
from ..tables.header import plain
from .dates import calendar_date, month_number, read_date, week_start, without_time
from .options import SalesOptions
from .records import Records

_NUMBERED = re.compile(r"([^\W\d]*)[ _.#-]*?(-?[0-9]{1,15})(?:\.0+)?")
_YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)[-/ ]?(\d\d)")
_UNITS = {"d": "day", "day": "day", "w": "week", "wk": "week", "m": "month"}
_EXCEL_EPOCH, _EXCEL_DAYS = date(1899, 12, 30), range(30_000, 60_000)


@dataclass(frozen=True)
class Times:
    """The times of a table's rows: row `r` has `values[codes[r]]`."""

    values: NDArray[Any]
    """Days, as `datetime64[D]`, or whole numbers."""
    codes: Ints
    unit: str | None = None
    """What the table says that its periods are."""
    day_first: bool | None = None
    """How its dates were read, if that mattered."""

    @property
    def are_dates(self) -> bool:
        """Whether the times are dates, and not numbers."""
        return self.values.dtype.kind == "M"


def read_times(records: Records, options: SalesOptions) -> Times:
    """Read the column `date` or `period`, with `year` if that is needed."""
    key = "date" if "date" in records else "period"
    codes, texts = records.labels(key, without_time)
    heading = plain(records.table.headings[key])
    unit = next((u for u in ("week", "month", "day") if u in heading), _UNITS.get(heading))
    column = _Column(records, key, codes, texts, unit)
    times = (
        column.as_year_and_number(options.period) or column.as_dates(options) or column.as_numbers()
    )
    return _within_years(records, times) if "year" in records and not times.are_dates else times


def is_period(heading: str) -> bool:
    """Whether a heading names a period, as those of a wide table do."""
    text = without_time(heading)
    if numbered := _NUMBERED.fullmatch(text):
        prefix = plain(numbered[1])
        if prefix in _UNITS or prefix in ("", "week", "month", "p", "period", "t", "kw", "cw"):
            return True
    return any(read_date(text)) or bool(month_number(text) or _YEAR_AND_NUMBER.fullmatch(text))


@dataclass(frozen=True)
class _Column:
    """The different texts of a column of times, and the ways to read them."""

    records: Records
    key: str
    codes: Ints
    texts: list[str]
    unit: str | None

    def as_year_and_number(self, period: str | None) -> Times | None:
        """Weeks or months that are written as 202405 or 2024-05."""
        matches = [_YEAR_AND_NUMBER.fullmatch(text) for text in self.texts]
        pairs = [(int(each[1]), int(each[2])) for each in matches if each]
        if len(pairs) < len(matches) or not all(0 <= number <= 53 for _, number in pairs):
            return None
        unit = "week" if max(number for _, number in pairs) > 12 else self.unit or period or "month"
        if not self.unit and unit == "month" and self.texts[0].isdigit():
            self.records.table.notes.append(
                f"{shown(self.texts[0])} is read as a month. If it is a week, use the option "
                "`period`."
            )
        return _dated(self.records, pairs, self.codes, unit)

    def as_dates(self, options: SalesOptions) -> Times | None:
        """Dates, if any text is one. All must then be."""
        may_be_serial = self.key == "date" or self.records.table.is_wide
        if may_be_serial and all(_is_excel_day(text) for text in self.texts):
            days = [_EXCEL_EPOCH + timedelta(int(float(text))) for text in self.texts]
            return Times(np.array(days, dtype="M8[D]"), self.codes)
        both = list(map(read_date, self.texts))
        if not any(map(any, both)):
            return None
        self._refuse([not any(each) for each in both], "this is no date. Write it as 2024-01-31.")
        day_first = options.day_first
        if day_first is None and any(each[0] != each[1] for each in both):
            day_first = self._is_day_first(both, may_guess=options.as_stated and not options.period)
        chosen = [each.day_first if day_first else each.month_first for each in both]
        problem = f"other dates have the {'day' if day_first else 'month'} first. Write all alike."
        self._refuse([each is None for each in chosen], problem)
        return Times(np.array(chosen, dtype="M8[D]"), self.codes, day_first=day_first)

    def as_numbers(self) -> Times:
        """Periods such as 7, W7 or July. Any others are numbered as they come."""
        months = [month_number(text) for text in self.texts]
        if all(months):  # a year may run from July to June
            first = months[0] or 1
            wraps = "year" not in self.records
            numbers = [m + 12 * (wraps and m < first) for m in filter(None, months)]
            return Times(np.array(numbers), self.codes, "month")
        matches = [_NUMBERED.fullmatch(text) for text in self.texts]
        found = [each for each in matches if each]
        prefixes = {plain(each[1]) for each in found} - {""}
        units = {_UNITS.get(prefix, prefix) for prefix in prefixes}
        if len(found) == len(matches) and len(units) <= 1:
            unit = self.unit or next(iter(units & {"day", "week", "month"}), None)
            return Times(np.array([int(each[2]) for each in found]), self.codes, unit)
        if len(matches) > len(found) > len(matches) / 2:
            problem = f"other periods are numbered, as in {shown(found[0][0])}. Write all alike."
            self._refuse([each is None for each in matches], problem)
        self.records.table.notes.append(
            f"Periods such as {shown(self.texts[0])} are neither dates nor numbers, and are "
            "numbered in the order in which they first appear."
        )
        return Times(np.arange(1, len(self.texts) + 1), self.codes, self.unit)

    def _is_day_first(
        self, both: Sequence[tuple[date | None, date | None]], *, may_guess: bool
    ) -> bool:
        for by_day, by_month in both:
            if by_day is None or by_month is None:
                return by_month is None
        # The same days may also be there in a spelling that leaves no doubt.
        sure = {by_day for by_day, by_month in both if by_day == by_month}
        by_days, by_months = (sure.issuperset(days) for days in zip(*both, strict=True))
        if may_guess and by_days == by_months:
            spans = np.ptp(np.array(both, dtype="M8[D]"), axis=0)
            first = "day" if spans[0] <= spans[1] else "month"
            self.records.table.notes.append(
                f"Dates are read with the {first} first. If that is wrong, use the option "
                "`day_first` (--day-first or --month-first)."
            )
            return first == "day"
        self._refuse(
            [by_days == by_months and by_day != by_month for by_day, by_month in both],
            "the day and the month could be either way round. Say which comes first, with "
            "--day-first or --month-first, or day_first=True or False in Python.",
        )
        return by_days

    def _refuse(self, faulty: list[bool], problem: str) -> None:
        if any(faulty):
            self.records.refuse(np.array(faulty)[self.codes], self.key, problem)


def _is_excel_day(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text)) and int(text[:5]) in _EXCEL_DAYS


def _within_years(records: Records, times: Times) -> Times:
    """Periods whose numbers start again in each year."""
    codes, texts = records.labels("year")
    years = [re.sub(r"[^0-9]", "", text)[:4] for text in texts]
    records.refuse(np.array([not each for each in years])[codes], "year", "use one such as 2024.")
    count = len(times.values)
    used, codes = np.unique(codes * count + times.codes, return_inverse=True)
    pairs = [(int(years[each // count]), int(times.values[each % count])) for each in used]
    if max(number for _, number in pairs) > 53 and times.unit != "day":  # they count on
        return times
    return replace(_dated(records, pairs, codes, times.unit), day_first=times.day_first)


def _dated(records: Records, pairs: list[tuple[int, int]], codes: Ints, unit: str | None) -> Times:
    """The first days of years' weeks or months, or their ranks if they are not the calendar's."""
    start = week_start if unit == "week" else calendar_date
    days = [start(*pair) for pair in pairs]
    if unit in ("week", "month") and all(days):
        return Times(np.array(days, dtype="M8[D]"), codes, unit)
    records.table.notes.append("The periods are numbered from 1, in order of year and number.")
    rank = {pair: place for place, pair in enumerate(sorted(set(pairs)), 1)}
    return Times(np.array([rank[pair] for pair in pairs]), codes, unit)

"""Dates as people write them, and periods that are named by their year and number."""

import re
from contextlib import suppress
from datetime import date, datetime
from typing import Any, NamedTuple

_TIME = re.compile(
    r"(?:T|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:Z|UTC|GMT|[+-]\d\d:?(?:\d\d)?)?$",
    re.IGNORECASE,
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.年] ?(\d\d?)(?:[-/.月] ?(\d\d?)日?|月)?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ] ?(\d\d?)[-/. ] ?(\d{4}|\d\d)")
_MONTH_YEAR = re.compile(r"(\d\d?)[-/.](\d{4})")
_OF_YEAR = re.compile(r"(?P<year>\d{4})[-/ _]?(?P<unit>week|wk|[wqm]) ?(?P<n>\d\d?)", re.I)
_IN_YEAR = re.compile(r"(?P<unit>week|wk|[wqm]) ?(?P<n>\d\d?)[-/ _,]+(?P<year>\d{4})", re.I)
_RANGE = re.compile(r"(?<=^\d{4}-\d\d-\d\d)/\d{4}-\d\d-\d\d$")  # as pandas writes a week
_NOISE = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b", re.I)
_WITH_MONTH_NAME = ("%d %b %Y", "%d %b %y", "%b %d %Y", "%b %d %y", "%Y %b %d", "%b %Y", "%Y %b")


class Dates(NamedTuple):
    """A text's date under each order of day and month; None where it is then no date."""

    day_first: date | None
    month_first: date | None


def without_time(text: str) -> str:
    """A date without the time of day that may follow it."""
    if text[13:14] == ":" and text[4] == "-" and text[10] in " T":  # the usual form, quickly
        return text[:10]
    return _TIME.sub("", text) if ":" in text else text


def day_of(cell: Any) -> Any:
    """A cell without any time of day."""
    if isinstance(cell, datetime):
        return cell.date().isoformat()
    return without_time(cell) if type(cell) is str else cell


def read_date(text: str) -> Dates:
    """Read a date both ways. A week, a month or a quarter gives its first day."""
    text = _RANGE.sub("", text[:100])
    if parts := _YEAR_LAST.fullmatch(text):
        first, second, year = map(int, parts.groups())
        if year < 100:
            year += 2000 if year < 69 else 1900
        return Dates(calendar_date(year, second, first), calendar_date(year, first, second))
    day = _plain_date(text)
    return Dates(day, day)


def calendar_date(year: int, month: int, day: int = 1) -> date | None:
    """That date, if there is one and sales could have been recorded on it."""
    with suppress(ValueError, OverflowError):
        return date(year, month, day) if 1900 <= year <= 2200 else None
    return None


def week_start(year: int, week: int) -> date | None:
    """The Monday of an ISO week, if there is one."""
    with suppress(ValueError, OverflowError):
        return date.fromisocalendar(year, week, 1) if 1900 <= year <= 2200 else None
    return None


def month_number(text: str) -> int | None:
    """The number of a month that is named in English."""
    for layout in "%b", "%B":
        with suppress(ValueError):
            return datetime.strptime(text, layout).month
    return None


def _plain_date(text: str) -> date | None:
    if parts := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        return calendar_date(*map(int, parts.groups("1")))
    if parts := _MONTH_YEAR.fullmatch(text):
        return calendar_date(int(parts[2]), int(parts[1]))
    if parts := _OF_YEAR.fullmatch(text) or _IN_YEAR.fullmatch(text):
        year, unit, number = int(parts["year"]), parts["unit"][0].lower(), int(parts["n"])
        if unit == "w":
            return week_start(year, number)
        return calendar_date(year, number if unit == "m" else 3 * number - 2)
    return _with_month_name(text)


def _with_month_name(text: str) -> date | None:
    words = re.findall(r"[^\W\d_]+|\d+", _NOISE.sub("", text))
    if not 2 <= len(words) <= 3:
        return None
    short = " ".join(w[:3] if month_number(w) or w.lower() == "sept" else w for w in words)
    for layout in *_WITH_MONTH_NAME, "%b %y":
        with suppress(ValueError):
            if layout.count("%") == len(words):
                return calendar_date(*datetime.strptime(short, layout).timetuple()[:3])
    return None

"""The seasonal cycles that a timeline can have."""

import numpy as np

from ...models.arrays import Ints
from ...models.sales.seasons import Cycle
from ..reading.sales import Timeline

_DAYS, _WEEKS, _MONTHS = 7, 52, 12


def cycles_of(timeline: Timeline, positions: Ints) -> list[Cycle]:
    """Where these periods fall in the week and the year. Periods of unknown length may be any."""
    if timeline.unit is None:
        return [Cycle(positions % length, length) for length in (_DAYS, _MONTHS, _WEEKS)]
    passed = positions * timeline.step
    if timeline.unit == "month":
        return [Cycle(passed % _MONTHS // timeline.step, -(-_MONTHS // timeline.step))]
    if timeline.is_dated:
        week = _week_of_year(timeline, positions)
    else:
        week = (passed if timeline.unit == "week" else passed % 365 // _DAYS) % _WEEKS
    weeks = max(timeline.step // (1 if timeline.unit == "week" else _DAYS), 1)
    year = Cycle(week // weeks, -(-_WEEKS // weeks))
    is_daily = (timeline.unit, timeline.step) == ("day", 1)
    return [Cycle(positions % _DAYS, _DAYS), year] if is_daily else [year]


def _week_of_year(timeline: Timeline, positions: Ints) -> Ints:
    """By each period's middle day, which gives ISO's weeks for those that start on a Monday."""
    day = timeline.periods(positions).astype("M8[D]") + (3 if timeline.unit == "week" else 0)
    into_year = (day - day.astype("M8[Y]").astype("M8[D]")).astype(np.int64)
    return np.asarray(np.minimum(into_year // _DAYS, _WEEKS - 1))

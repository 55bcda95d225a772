"""Tables with a column for each period."""

import re

import numpy as np

from ...errors import ScenarioError, shown
from ...limits import MOST_CELLS
from ..tables import Columns
from ..tables.coded import Coded
from .periods import is_period


def lengthen(table: Columns, key: str) -> None:
    """Give a wide table a row for each period, with its cells under `key`."""
    if not table.headings.keys().isdisjoint({"period", "date"}):
        return
    periods = [heading for heading in table.extra if is_period(heading)]
    if not periods:
        return
    for heading in table.extra:
        if (earlier := re.sub(r" #\d+$", "", heading)) != heading and earlier in periods:
            raise ScenarioError(
                f"{table.source}: two columns are named {shown(earlier)}. Keep one."
            )
    count = len(table.row_numbers)
    if count * len(periods) > MOST_CELLS // 2:
        raise ScenarioError(
            f"{table.source}: it is over the limit of {MOST_CELLS // 2:,} figures. Read a part."
        )
    for other in sorted({key, "revenue"} & table.headings.keys()):  # a column of totals
        table.release(other)
    table.note_ignored([heading for heading in table.extra if heading not in set(periods)])
    figures = Coded.joined([table.cells[heading] for heading in periods])
    row = np.repeat(np.arange(count), len(periods))
    period = np.tile(np.arange(len(periods)), count)
    table.cells = {name: table.cells[name].take(row) for name in table.headings}
    table.cells[key] = Coded(figures.values, figures.codes[period * count + row])
    table.cells["period"] = Coded(periods, period)
    table.headings |= {key: key, "period": "period"}
    table.extra, table.row_numbers = [], table.row_numbers[row]
    table.is_wide = True

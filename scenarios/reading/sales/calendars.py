"""A calendar: the prices and promotions of periods to come."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ....models.arrays import Floats, Ints
from ...errors import ScenarioError
from ..tables import Columns, open_table
from ..tables.header import listed, plain
from .categories import split_for
from .headings import lacking, settle_columns
from .lines import Lines, read_lines
from .names import Names, spelt_as
from .options import SalesOptions
from .reading import Sales, frame_of
from .records import repeats
from .summaries import drop_summaries
from .summing import combined
from .wide import lengthen


@dataclass(frozen=True)
class Calendar:
    """A calendar's rows, in their own order."""

    frame: pd.DataFrame
    """Store, product, period and every feature of the sales; and where the calendar has them,
    price, cost and visitors (NaN where empty) and available. Names may be new to the sales."""
    source: str
    position: Ints
    """Of each row's period, on the timeline of the sales."""
    row_numbers: Ints
    notes: list[str]


def load_calendar(data: Any, sales: Sales, options: SalesOptions | None = None) -> Calendar:
    """Read a calendar like the sales that it follows. One that names no store holds for each."""
    options = options or SalesOptions()
    table = open_table(SalesOptions().source(data), options.wanted, key="calendar")
    settle_columns(table, options.columns)
    lengthen(table, "price")
    for key in [each for each in ("units", "revenue") if each in table.headings]:
        table.release(key)
    drop_summaries(table)
    if "product" not in table.headings and len(sales.products) > 1:
        raise lacking(table, "product")
    headings = _feature_headings(table, sales.features)
    day_first = sales.day_first if options.day_first is None else options.day_first
    options = replace(options, day_first=day_first, period=sales.timeline.unit)
    lines = read_lines(table, list(headings.values()), options)
    position, figures = _positions(lines, sales), _figures(lines, sales, headings)
    row = np.arange(len(position))
    store = Names(lines.store.codes, spelt_as(lines.store.names, sales.stores))
    if "store" not in table.headings:
        row = np.repeat(row, len(sales.stores))
        store = Names(np.tile(np.arange(len(sales.stores)), len(position)), sales.stores)
    named = "product" in table.headings
    products = spelt_as(lines.product.names, sales.products) if named else sales.products
    frame = frame_of(
        store,
        Names(lines.product.codes[row], products),
        sales.timeline.periods(position[row]),
        {key: values[row] for key, values in figures.items()},
    )
    return Calendar(frame, table.source, position[row], table.row_numbers[row], table.notes)


def _feature_headings(table: Columns, features: list[str]) -> dict[str, str]:
    """The heading of each feature of the sales that the calendar has."""
    split_for(table, features)
    known = {plain(heading): heading for heading in table.extra}
    found = {
        name: name if name in table.extra else known[plain(name)]
        for name in features
        if plain(name) in known
    }
    table.note_ignored([heading for heading in table.extra if heading not in found.values()])
    if absent := [name for name in features if name not in found]:
        used = "0 is used, or the mean of a feature that was never 0"
        table.notes.append(f"{table.source}: it has no column {listed(absent)}, so {used}.")
    return found


def _positions(lines: Lines, sales: Sales) -> Ints:
    if lines.times.are_dates != sales.timeline.is_dated:
        kind = "dates" if sales.timeline.is_dated else "numbers"
        raise ScenarioError(f"{lines.table.source}: write its periods as {kind}, as in the sales.")
    position = sales.timeline.positions(lines.times.values)[lines.times.codes]
    row = combined(combined(lines.store.codes, lines.product.codes), position - position.min())
    key = "date" if "date" in lines.records else "period"
    problem = "an earlier row has the same store, product and period. Keep one."
    lines.records.refuse(repeats(row), key, problem)
    return position


def _figures(lines: Lines, sales: Sales, headings: dict[str, str]) -> dict[str, Floats]:
    given = lines.figures
    figures = {key: given[key] for key in given if key not in headings.values()}
    if "available" in figures:
        figures["available"] = np.nan_to_num(figures["available"], nan=1)
    if "price" in figures:
        free = (figures["price"] <= 0) & (figures.get("available", 1) > 0)
        lines.records.refuse(free, "price", "this is too low. Use a number above 0.")
    none = np.zeros(len(lines.times.codes))
    for name in sales.features:
        figures[name] = np.nan_to_num(given[headings[name]]) if name in headings else none
    return figures

"""The rules that make a panel of a table's lines, each with its note."""

from dataclasses import replace

import numpy as np

from ....models.arrays import Floats, Ints
from ...display import counted
from ...errors import ScenarioError
from ..tables.header import plain
from .headings import lacking
from .lines import FIGURES, Lines
from .options import PERIODS, SalesOptions
from .records import repeats
from .summing import Panel, carried, combined, is_in_order, summed, with_zeros
from .timeline import Timeline, own_timeline, summed_to

_RARE = 0.02
"""Where a smaller share of lines repeat a store, product and period, they are not a till's."""


def tidy_panel(lines: Lines, options: SalesOptions) -> tuple[Panel, Timeline]:
    """One row for each store, product and period. Rows that are so already keep their order."""
    own = own_timeline(lines.times)
    _check_period(lines, own, options.period)
    timeline = summed_to(own, options.period, lines.table.source)
    position = timeline.positions(lines.times.values)[lines.times.codes]
    every = np.arange(len(position))
    panel = Panel(lines.store.codes, lines.product.codes, position, every, _figures(lines))
    panel = _only_sales(panel, lines)
    moment = own.positions(lines.times.values)[lines.times.codes[panel.line]]
    in_order = is_in_order(panel)
    is_till = (not in_order and _often_repeats(panel, moment, lines)) or _omits_zeros(
        lines, own, options
    )
    if is_till or not in_order or timeline != own:
        count, panel = len(panel.line), summed(panel, moment)
        _note_sums(lines, count, len(panel.line), options.period or timeline.unit)
    if is_till:
        panel = _with_noted_zeros(panel, lines)
    if timeline != own and own.unit == "day":
        _note_part_periods(lines, timeline)
    _carry_prices(panel, lines.table.notes)
    return replace(panel, omits_zeros=is_till), timeline


def _check_period(lines: Lines, own: Timeline, period: str | None) -> None:
    """Refuse to split weeks or months, and point out days that are far apart."""
    if not own.is_dated:
        return
    if period and lines.times.unit and PERIODS.index(period) < PERIODS.index(lines.times.unit):
        raise ScenarioError(
            f"{lines.table.source}: its {lines.times.unit}s cannot be split into {period}s. Leave "
            "out the option `period`."
        )
    gaps = np.diff(np.unique(lines.times.values)).astype(np.int64)
    if period is None and own.unit == "day" and len(gaps) > 3 and np.median(gaps) >= 7:
        lines.table.notes.append(
            "The dates are unevenly spaced, so a period is taken to be a day. If they stand for "
            "weeks or months, use the option `period`."
        )


def _figures(lines: Lines) -> dict[str, Floats]:
    """The figures, with a price that is NaN where it is not known, and features without gaps."""
    figures = dict(lines.figures)
    if "revenue" in figures:
        units = figures["units"]
        figures["price"] = figures.pop("revenue") / np.where(units == 0, np.nan, units)
    if "price" in figures:
        figures["price"] = np.where(figures["price"] > 0, figures["price"], np.nan)
    if "available" in figures:
        figures["units"] = np.where(
            np.isnan(figures["units"]) & (figures["available"] == 0), 0, figures["units"]
        )
    for key, values in figures.items():
        if (key == "available" or key not in FIGURES) and (empty := np.isnan(values)).any():
            figures[key] = np.where(empty, usual := int(key == "available"), values)
            cells = counted(int(empty.sum()), "empty cell")
            lines.table.notes.append(f"In the column {key!r}, {usual} stands in for {cells}.")
    return figures


def _only_sales(panel: Panel, lines: Lines) -> Panel:
    """Leave out rows with no units, and returns. Net sales below 0, in an open store, are 0."""
    units, table = panel.figures["units"], lines.table
    empty, returned = np.isnan(units), units < 0
    if (empty | returned).all():
        raise ScenarioError(f"{table.source}: no row has units sold. Check what was counted.")
    if empty.any():
        rows = counted(int(empty.sum()), "empty cell")
        table.notes.append(f"Units are taken as unknown, and not as 0, in {rows}.")
    if not returned.any():
        return panel.take(~empty) if empty.any() else panel
    table.notes.append(
        f"Returns are left out of demand: {counted(int(returned.sum()), 'row')}, whose units "
        f"come to {units[returned].sum():,.10g}."
    )
    panel.figures["units"] = np.maximum(units, 0)
    opening = combined(panel.store, lines.times.codes)
    row, sold = combined(opening, panel.product), units >= 0
    is_net = (np.bincount(opening, sold) > 0)[opening] & (row.max() + 1 == len(row))
    return panel.take(sold | (returned & is_net))


def _often_repeats(panel: Panel, moment: Ints, lines: Lines) -> bool:
    """Whether a product has several lines at a time, as in a till's record."""
    repeated = repeats(combined(panel.series(), moment))
    if not repeated.any():
        return False
    if "product" not in lines.table.headings:
        raise lacking(lines.table, "product")
    if repeated.mean() >= _RARE and not lines.table.is_wide:
        return True
    lines.table.notes.append(
        f"{lines.table.source}, row {lines.table.row_numbers[panel.line[repeated.argmax()]]} has "
        "the store, product and period of an earlier row, and is added to it. Remove any copies."
    )
    return False


def _omits_zeros(lines: Lines, own: Timeline, options: SalesOptions) -> bool:
    """Whether dated lines that seldom repeat are still a till's, which lists only what sold."""
    headings = lines.table.headings
    if not own.is_dated or plain(headings.get("period", "")) == "period" or "available" in headings:
        return False
    looks_so = not options.as_stated and (own.unit == "day" or "revenue" in headings)
    return (looks_so or options.period is not None) and not (lines.figures["units"] == 0).any()


def _with_noted_zeros(panel: Panel, lines: Lines) -> Panel:
    full = with_zeros(panel, lines.table.source)
    if added := len(full.line) - len(panel.line):
        lines.table.notes.append(
            "A product with no line between its first and last sale sold 0, at its last price: "
            f"{counted(added, 'row')} added."
        )
    return full


def _note_sums(lines: Lines, before: int, after: int, unit: str | None) -> None:
    if after < before:
        hint = " For weeks or months, use the option `period`." if unit == "day" else ""
        if "store" not in lines.table.headings:
            hint += " If a column names the store, use --column store=HEADING."
        lines.table.notes.append(
            f"{before:,} lines are summed to {counted(after, 'row')}, by store, product and "
            f"{unit or 'period'}.{hint}"
        )


def _note_part_periods(lines: Lines, timeline: Timeline) -> None:
    first, last = lines.times.values.min(), lines.times.values.max()
    one = np.timedelta64(1, "D") if timeline.is_dated else 1
    for which, day, beyond in ("first", first, first - one), ("last", last, last + one):
        if timeline.positions([day]) == timeline.positions([beyond]):
            lines.table.notes.append(
                f"The {which} period may be incomplete, as the {which} day is {day}. If so, its "
                "sales are too low: leave its lines out."
            )


def _carry_prices(panel: Panel, notes: list[str]) -> None:
    for key in [each for each in ("price", "cost") if each in panel.figures]:
        values = panel.figures[key]
        if (unknown := np.isnan(values)).all():
            del panel.figures[key]
            notes.append(f"No row has a {key}.")
        elif unknown.any():
            panel.figures[key] = carried(values, panel.series())
            if count := int((unknown & ~np.isnan(panel.figures[key])).sum()):
                notes.append(f"The last known {key} stands in for none in {counted(count, 'row')}.")
            if count := int(np.isnan(panel.figures[key]).sum()):
                notes.append(
                    f"No {key} is known for {counted(count, 'row')}, as that store never gives one."
                )

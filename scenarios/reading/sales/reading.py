"""From a table of sales to a tidy frame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..tables import Columns, TableSource, open_table
from ..tables.coded import Coded
from .availability import read_availability
from .categories import split_categories, split_for
from .dates import day_of
from .features import as_keys, choose_features, find_features, likely_features
from .headings import is_promotion, lacking, require_given, settle_columns
from .lines import FIGURES, Lines, read_lines
from .names import Names
from .options import SalesOptions
from .summaries import drop_summaries
from .summing import Panel
from .tidying import tidy_panel
from .timeline import Timeline
from .wide import lengthen


@dataclass(frozen=True)
class Sales:
    """Tidy sales, and what a verb needs to know of them."""

    frame: pd.DataFrame
    """What `read_sales` returns. Within a store and product, periods rise."""
    source: str
    stores: list[str]
    products: list[str]
    panel: Panel
    """The frame's rows as arrays, with codes into `stores` and `products`."""
    timeline: Timeline
    features: list[str]
    """The frame's further columns."""
    notes: list[str]
    day_first: bool | None


def read_sales(
    data: TableSource,
    columns: Mapping[str, str] | None = None,
    period: str | None = None,
    *,
    availability: "TableSource | None" = None,
    features: Sequence[str] | None = None,
    day_first: bool | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read sales as they come, into one row for each store, product and period.

    Args:
        data: A table's path or a DataFrame: till lines, sales by period, or a column a period.
        columns: The table's heading for any of our names, as in `{"product": "SKU"}`.
        period: What to sum the lines to: "day", "week" or "month".
        availability: A second table, wide or long, of when each product was on the shelf.
        features: The further columns that sales depend on. By default these are the numeric
            ones, without identifiers, times and what sales themselves cause.
        day_first: Whether 01/02/2024 is in February, where the dates do not show it.
        sheet: Which sheet of a workbook holds the data.
        decimal: The file's decimal mark, if it is ambiguous.
        encoding: The file's code page, if it is neither Unicode nor Windows-1252.

    Returns:
        The columns store, product, period and units, and where known price, cost, available,
        visitors and the features. `attrs["notes"]` says how the table was taken.

    Raises:
        ScenarioError: The input is bad, or could be read in two ways.
    """
    options = SalesOptions(
        columns, period, availability, features, day_first, sheet, decimal, encoding
    )
    return load_sales(data, options).frame


def load_sales(data: Any, options: SalesOptions) -> Sales:
    """Read sales for a verb. A frame that `read_sales` made keeps its notes."""
    table = open_table(options.source(data), options.wanted, key="sales")
    table.notes[:0] = earlier(data, "notes")
    prepare(table, options)
    features = _features(table, options.feature_headings, data)
    lines = read_lines(table, features, options)
    panel, timeline = panel_of(lines, options)
    names = dict(zip(features, as_keys(features), strict=True))
    figures = {key: panel.figures[key] for key in FIGURES if key in panel.figures}
    figures |= {name: panel.figures[heading] for heading, name in names.items()}
    omits_zeros = panel.omits_zeros or bool(earlier(data, "omits"))
    panel = Panel(panel.store, panel.product, panel.position, panel.line, figures, omits_zeros)
    stores, products = lines.store.names, lines.product.names
    labels = Names(panel.store, stores), Names(panel.product, products)
    frame = frame_of(*labels, timeline.periods(panel.position), figures)
    frame.attrs["features"] = list(names.values())
    frame.attrs["omits"] = ["zeros after a last sale"] * omits_zeros
    notes = frame.attrs["notes"] = list(dict.fromkeys(table.notes))
    return Sales(
        frame=frame,
        source=table.source,
        stores=stores,
        products=products,
        panel=panel,
        timeline=timeline,
        features=list(names.values()),
        notes=list(notes),
        day_first=lines.times.day_first,
    )


def earlier(data: Any, what: str) -> list[str]:
    """The `notes`, `features` or `omits` of the reading that made a frame."""
    found = data.attrs.get(what) if isinstance(data, pd.DataFrame) else None
    return list(map(str, found)) if isinstance(found, list) else []


def _features(table: Columns, asked: list[str] | None, data: Any) -> list[str]:
    """The headings of the features. A column of words becomes a column for each."""
    if asked is None:
        split_categories(table, filter(is_promotion, table.extra))
        usual = {*likely_features(table), *earlier(data, "features")}
        return choose_features(table, None, [each for each in table.extra if each in usual])
    split_for(table, asked)
    headings = find_features(table, asked)
    made = split_categories(table, headings)
    return choose_features(table, [name for h in headings for name in made.get(h, [h])], [])


def prepare(table: Columns, options: SalesOptions) -> None:
    """Settle which column is which, and make a wide table long."""
    require_given(table, options.columns)
    settle_columns(table, options.columns)
    lengthen(table, "units")
    if "units" not in table.headings:
        raise lacking(table, "units")
    _read_dashes_as_zero(table)
    for key in table.headings.keys() & {"date", "period"}:  # a till has millions of times
        table.cells[key] = table.cells[key].mapped(day_of)
    drop_summaries(table)
    if "product" not in table.headings:
        table.notes.append("No column names a product, so all sales are taken as those of one.")


def _read_dashes_as_zero(table: Columns) -> None:
    """A spreadsheet's accounting format shows 0 so."""
    units = table.cells["units"]
    is_dash = [isinstance(cell, str) and cell.strip() in ("-", "–", "—") for cell in units.values]
    if any(is_dash):
        values = ["0" if dash else cell for dash, cell in zip(is_dash, units.values, strict=True)]
        table.cells["units"] = Coded(values, units.codes)
        table.notes.append(f"{table.source}: a dash is taken as 0 units.")


def panel_of(lines: Lines, options: SalesOptions) -> tuple[Panel, Timeline]:
    """The tidy rows, with the availability of a second table if there is one."""
    panel, timeline = tidy_panel(lines, options)
    if options.availability is not None:
        panel.figures["available"] = read_availability(lines, panel, timeline, options)
    return panel, timeline


def frame_of(
    store: Names, product: Names, periods: np.ndarray[Any, Any], figures: Mapping[str, Any]
) -> pd.DataFrame:
    """The columns as a frame, with names as text."""
    texts = {"store": store, "product": product}
    labels = {key: pd.Series(names).array.take(codes) for key, (codes, names) in texts.items()}
    return pd.DataFrame({**labels, "period": periods, **figures})

"""What the tables that go with a history of sales have in common."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...models.arrays import Floats
from ..errors import ScenarioError, shown
from ..reading.sales import Sales, SalesOptions
from ..reading.sales.headings import HEADINGS
from ..reading.sales.names import spelt_as
from ..reading.sales.records import Records
from ..reading.tables import Columns, Wanted, is_table_source, open_table

MOST_WAIT = 1_000
"""The longest lead time, shelf life or time between orders, in periods."""


def open_beside(
    data: Any,
    name: str,
    sales: Sales,
    options: SalesOptions,
    required: Sequence[str],
    optional: Sequence[str] = (),
    synonyms: Mapping[str, str] | None = None,
) -> Columns:
    """Open a table by product, and perhaps by store, whose names are headed as in the sales."""
    if not is_table_source(data):
        raise ScenarioError(f"{name} = {shown(data)}: give a file's path or a DataFrame.")
    keys, columns = ("store", "product"), options.columns or {}
    known = {str(columns[key]): key for key in keys if key in columns}
    known |= {heading: key for key in keys for heading in HEADINGS[key] if heading not in known}
    needed = ["product"] * (len(sales.products) > 1)
    wanted = Wanted([*needed, *required], optional, {**known, **(synonyms or {})})
    is_file = isinstance(data, str | Mapping) or not hasattr(data, "iterrows")
    settings = SalesOptions(decimal=options.decimal, encoding=options.encoding)
    table = open_table(settings.source(data) if is_file else data, wanted, key=name)
    if not is_file:
        table.source = f"the DataFrame `{name}`"
    return table


def names_in(records: Records, key: str, sales: Sales) -> list[str]:
    """Each row's store or product, as the sales spell it. With no column, it is their first."""
    known = sales.stores if key == "store" else sales.products
    rows = len(records.table.row_numbers)
    if key not in records:
        return known[:1] * rows
    codes, names = records.labels(key)
    if known == [key.capitalize()] and len(names) == 1:  # the sales have no such column
        return known * rows
    plain = {name.lstrip("0"): name for name in known if name.isdigit()}
    usual = set(known)  # a spreadsheet drops the zeros that lead a code
    names = [n if n in usual else plain.get(n.lstrip("0"), n) for n in spelt_as(names, known)]
    return [names[code] for code in codes.tolist()]


def whole_numbers(records: Records, key: str, low: int, high: float = np.inf) -> Floats:
    """A column of whole periods, with NaN where it is empty or absent."""
    if key not in records:
        return np.full(len(records.table.row_numbers), np.nan)
    values = records.numbers(key)
    limits = f"from {low} to {high:,}" if high < np.inf else f"from {low} up"
    faulty = (values % 1 > 0) | (values < low) | (values > high)
    records.refuse(faulty, key, f"use a whole number of periods, {limits}.")
    return values

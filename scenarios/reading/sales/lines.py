"""The rows of a table of sales as arrays, before they are summed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....models.arrays import Floats
from ...errors import ScenarioError
from ..tables import Columns
from .headings import lacking
from .names import Names, read_names, with_one_spelling
from .options import SalesOptions
from .periods import Times, read_times
from .records import Records

FIGURES = ("units", "price", "revenue", "cost", "available", "visitors")


@dataclass(frozen=True)
class Lines:
    """Where, what and when each row is about, and its figures."""

    records: Records
    store: Names
    product: Names
    times: Times
    figures: dict[str, Floats]
    """By our name or a feature's heading, with NaN for an empty cell."""

    @property
    def table(self) -> Columns:
        """The table that the rows are in."""
        return self.records.table


def read_lines(table: Columns, features: list[str], options: SalesOptions) -> Lines:
    """Read and check every cell that is used."""
    if table.headings.keys().isdisjoint({"period", "date"}):
        raise lacking(table, "period")
    if not len(table.row_numbers):
        raise ScenarioError(f"{table.source}: it has no rows. Add them below the header.")
    keys = [*(key for key in FIGURES if key in table.headings), *features]
    records = Records(table, keys)
    figures = {key: records.numbers(key) for key in keys}
    if "available" in figures:
        problem = "use yes or no, or the share of the period on the shelf, from 0 to 1."
        records.refuse(
            (figures["available"] < 0) | (figures["available"] > 1), "available", problem
        )
    for key in [each for each in ("cost", "visitors") if each in figures]:
        records.refuse(figures[key] < 0, key, "this is negative. Use 0 or more.")
    times = read_times(records, options)
    time = pd.factorize(times.values.view(np.int64))[0][times.codes]
    store, product = read_names(records, "store"), read_names(records, "product")
    count = len(times.values)
    store = with_one_spelling(store, "store", product.codes * count + time, table.notes)
    product = with_one_spelling(product, "product", store.codes * count + time, table.notes)
    return Lines(records, store, product, times, figures)

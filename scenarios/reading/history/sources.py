"""The records behind a history: purchases as they stand, and sales as `read_sales` has them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ....models.arrays import Ints
from ...errors import ScenarioError
from ..sales.features import choose_features, likely_features, numeric_columns
from ..sales.headings import lacking, require_given, settle_columns
from ..sales.lines import read_lines
from ..sales.names import Names, with_one_spelling
from ..sales.options import SalesOptions
from ..sales.periods import read_times
from ..sales.reading import earlier, panel_of, prepare
from ..sales.records import Records, repeats
from ..tables import Columns, open_table
from ..tables.header import listed
from ..tables.totals import drop_totals
from .customers import claim_customers, customers_and_occasions
from .layouts import PURCHASES, SALES, Layout

_OF_PURCHASES = ("product", "price", "occasion", "chosen", "available", "cost")


@dataclass(frozen=True)
class OfferRows:
    """A row for each product in each situation."""

    layout: Layout
    records: Records
    features: list[str]
    product: Names
    situation: Ints
    time: Ints
    """Higher for a later row."""
    stores: int = 1
    customer: Ints | None = None


def read_offers(data: Any, options: SalesOptions, customer: str | None = None) -> OfferRows:
    """Read a table in whichever layout it has. `customer` heads a column that purchases need."""
    wanted = options.wanted
    wanted = replace(
        wanted, synonyms={"occasion": "occasion", "chosen": "chosen", **wanted.synonyms}
    )
    table = open_table(options.source(data), wanted, key="sales")
    table.notes[:0] = earlier(data, "notes")
    if table.headings.keys() >= {"occasion", "chosen"}:
        return _purchases(table, options, customer)
    if customer is not None:
        raise ScenarioError(
            f"{table.source}: classes need single purchases, with the columns customer, occasion, "
            "product, chosen and price. Add or rename columns, or leave out the classes."
        )
    if "units" not in table.headings and not table.headings.keys().isdisjoint(
        {"occasion", "chosen"}
    ):
        raise ScenarioError(
            f"{table.source}: beside product and price, purchases need the columns occasion and "
            "chosen, and sales need period (or date) and units. Add or rename columns."
        )
    return _sales(table, replace(options, as_stated=True))


def _purchases(table: Columns, options: SalesOptions, customer: str | None) -> OfferRows:
    require_given(table, options.columns)
    if options.period is not None or options.availability is not None:
        raise ScenarioError(
            f"{table.source}: these are purchases. Leave out the options for sales."
        )
    for key in "product", "price":
        if key not in table.headings:
            raise lacking(table, key)
    if not len(table.row_numbers):
        raise ScenarioError(f"{table.source}: it has no rows. Add the purchases below the header.")
    drop_totals(table)
    time = _times(table, options)
    for key in [each for each in table.headings if each not in _OF_PURCHASES]:
        table.unassign(key)
    if customer is not None:
        claim_customers(table, customer)
    settle_columns(table, options.columns)
    features = choose_features(table, options.feature_headings, numeric_columns(table))
    records = Records(table, ["price", "available", "cost", "chosen", *features])
    occasion, product = records.labels("occasion")[0], Names(*records.labels("product"))
    whose, occasion = customers_and_occasions(records, occasion) if customer else (None, occasion)
    problem = "this occasion has a row for it already. Keep one, or combine them."
    records.refuse(repeats(occasion * len(product.names) + product.codes), "product", problem)
    product = with_one_spelling(product, "product", occasion, table.notes)
    return OfferRows(PURCHASES, records, features, product, occasion, time, customer=whose)


def _times(table: Columns, options: SalesOptions) -> Ints:
    """When purchases were made, if they have readable dates. Only the costs depend on it."""
    if "cost" in table.headings and not table.headings.keys().isdisjoint({"date", "period"}):
        with suppress(ScenarioError):
            times = read_times(Records(table, ()), replace(options, as_stated=True))
            return times.values.view(np.int64)[times.codes]
    return table.row_numbers


def _sales(table: Columns, options: SalesOptions) -> OfferRows:
    prepare(table, options)
    if table.headings.keys().isdisjoint({"price", "revenue"}):
        raise lacking(table, "price")
    likely = likely_features(table)
    features = choose_features(table, options.feature_headings, [])
    if likely and options.features is None:
        table.notes.append(
            f"If sales depend on {listed(likely)}, as on a promotion, use the option `features`."
        )
    lines = read_lines(table, features, options)
    panel, _ = panel_of(lines, options)
    if "price" not in panel.figures:
        raise ScenarioError(f"{table.source}: no row has a price above 0. Fill them in.")
    panel = panel.take(np.argsort(panel.line, kind="stable"))
    figures = panel.figures
    if np.array_equal(panel.line, np.arange(len(table.row_numbers))):  # none was summed or added
        stated = {"price", "visitors", *features} & lines.figures.keys()
        figures |= {key: lines.figures[key] for key in stated}
    period = pd.factorize(panel.position)[0]
    situation = np.unique(panel.store * len(period) + period, return_inverse=True)[1]
    product, used = pd.factorize(panel.product)
    names = Names(product, [lines.product.names[code] for code in used])
    records = lines.records.regrouped(panel.line, figures)
    return OfferRows(
        SALES, records, features, names, situation, panel.position, len(lines.store.names)
    )

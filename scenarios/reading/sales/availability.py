"""A second table that says when each product was on the shelf."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ....models.arrays import Floats, Ints
from ...display import counted
from ...errors import ScenarioError
from ..tables import open_table
from .headings import lacking, settle_columns
from .lines import Lines, read_lines
from .names import Names, spelt_as
from .options import SalesOptions
from .summaries import drop_summaries
from .summing import Panel, combined
from .timeline import Timeline
from .wide import lengthen


def read_availability(
    sales: Lines, panel: Panel, timeline: Timeline, options: SalesOptions
) -> Floats:
    """The share of each row's period on the shelf. It is 1 where the second table is silent."""
    shelf = _read(sales, options)
    source, notes = shelf.table.source, sales.table.notes
    if shelf.times.are_dates != timeline.is_dated:
        raise ScenarioError(f"{source}: write its periods as the sales do, as dates or numbers.")
    store = _codes(shelf.store, sales.store) if "store" in shelf.records else None
    product = _codes(shelf.product, sales.product)
    position = timeline.positions(shelf.times.values)[shelf.times.codes]
    key = np.r_[panel.product, product] + 1
    if store is not None:
        key = combined(key, np.r_[panel.store, store] + 1)
    key = combined(key, np.r_[panel.position, np.maximum(position, -1)] + 1)
    ours, theirs = np.split(key, [len(panel.position)])
    share = shelf.figures["available"]
    known = ~np.isnan(share)
    count = np.bincount(theirs[known], minlength=key.max() + 1)[ours]
    total = np.bincount(theirs[known], share[known], key.max() + 1)[ours]
    if not count.any():
        raise ScenarioError(f"{source}: nothing in it matches the sales. Check names and periods.")
    if unused := int((theirs > ours.max()).sum()):
        notes.append(f"{source}: no sales match {counted(unused, 'figure')}, which play no part.")
    if silent := int((count == 0).sum()):
        notes.append(f"{source}: it lacks {counted(silent, 'row')} of sales, taken as available.")
    return np.where(count > 0, total / np.maximum(count, 1), 1.0)


def _read(sales: Lines, options: SalesOptions) -> Lines:
    options = replace(options, sheet=None, day_first=sales.times.day_first)
    source = SalesOptions().source(options.availability)
    table = open_table(source, options.wanted, key="availability")
    settle_columns(table, options.columns)
    lengthen(table, "available")
    for key in "available", *({"product"} & sales.table.headings.keys()):
        if key not in table.headings:
            raise lacking(table, key)
    drop_summaries(table)
    lines = read_lines(table, [], options)
    sales.table.notes.extend(table.notes)
    return lines


def _codes(column: Names, known: Names) -> Ints:
    """Each row's code among the names of the sales, or -1."""
    return pd.Index(known.names).get_indexer(pd.Index(spelt_as(column.names, known.names)))[
        column.codes
    ]

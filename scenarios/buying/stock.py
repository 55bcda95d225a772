"""Reading a table of the stock that is on hand and on its way."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...models.arrays import Bools, Floats, Ints
from ..errors import ScenarioError, shown, suggest
from ..reading.sales import Sales, SalesOptions
from ..reading.sales.records import Records
from ..reading.tables import Columns
from ..reading.tables.header import listed
from .history import Key, SalesHistory
from .tables import MOST_WAIT, names_in, open_beside, whole_numbers

_UNITS = (
    "stock, on hand, stock on hand, units on hand, quantity on hand, qty on hand, soh, inventory, "
    "end inventory, current stock, closing stock, in stock, quantity, qty"
)
_SYNONYMS = dict.fromkeys(_UNITS.split(", "), "units") | {"due in": "due", "arrives in": "due"}
_ON_ITS_WAY = re.compile(r"transit|on.?order|incoming|inbound|pipeline|arriv|\bdue|\beta\b", re.I)


class StockState(NamedTuple):
    """What each series has as a period begins. Arrays may have a first axis for replications."""

    on_hand: Floats
    due: Floats
    """By series and k: the units that come in k periods. None come in 0, as those are on hand."""
    expiring: Floats
    """By series and k: the units on hand that expire within k + 1 periods."""


@dataclass(frozen=True)
class StockRows:
    """The rows of a table of stock."""

    keys: list[Key]
    units: Floats
    due: Ints
    life_left: Floats
    """NaN for fresh units."""
    notes: list[str]

    def is_listed(self, history: SalesHistory) -> Bools:
        """Which series have a row."""
        return np.bincount(history.numbers(self.keys), minlength=len(history.keys)) > 0

    def state(self, history: SalesHistory, reach: int, shelf_life: Ints) -> StockState:
        """The stock of each series. What is due after `reach` periods is taken to come then."""
        series, due = history.numbers(self.keys), np.minimum(self.due, reach)
        units = np.zeros((len(history.keys), reach + 1))
        np.add.at(units, (series, due), np.where(due > 0, np.round(self.units), self.units))
        expiring = np.zeros((len(history.keys), shelf_life.max()))
        aged = (self.life_left < shelf_life[series]) & (due == 0)
        np.add.at(expiring, (series[aged], self.life_left[aged].astype(int) - 1), self.units[aged])
        return StockState(units[:, 0], units * (np.arange(reach + 1) > 0), expiring.cumsum(axis=1))


def read_stock(data: Any, sales: Sales, options: SalesOptions, *, new_products: bool) -> StockRows:
    """Read and check a table of stock. It may name what the sales do not only if `new_products`."""
    keys = ["units"], ["due", "life_left"]
    table = open_beside(data, "stock", sales, options, *keys, _SYNONYMS)
    _refuse_further_stock(table)
    table.note_taken()
    table.note_ignored(table.extra)
    records = Records(table, ("units", "due", "life_left"))
    if "store" not in records and len(sales.stores) > 1:
        raise ScenarioError(
            f"{table.source}: it has no column 'store', and the sales have {len(sales.stores):,} "
            "stores. Add that column."
        )
    if sales.stores == ["Store"] and "store" in records and len(records.labels("store")[1]) > 1:
        raise ScenarioError(
            f"{table.source}: it has several stores, and the sales name none. Say which column of "
            "the sales does, with --column store=HEADING, or leave out this table's."
        )
    names = {key: names_in(records, key, sales) for key in ("store", "product")}
    if not new_products:
        _refuse_unknown(table, names, {"store": sales.stores, "product": sales.products})
    units = records.numbers("units", needed=True)
    records.refuse(units < 0, "units", "this is negative. Count the stock again, or use 0.")
    due = np.nan_to_num(whole_numbers(records, "due", 0, MOST_WAIT)).astype(np.int64)
    life_left = whole_numbers(records, "life_left", 1)
    pairs = list(zip(names["store"], names["product"], strict=True))
    lots = list(zip(pairs, due.tolist(), np.nan_to_num(life_left).tolist(), strict=True))
    if repeated := len(lots) - len(set(lots)):
        table.notes.append(
            f"{table.source}: rows with the same store, product and `due` are added up "
            f"({repeated:,} more than one each). Remove any copies."
        )
    return StockRows(pairs, units, due, life_left, table.notes)


def _refuse_further_stock(table: Columns) -> None:
    """To ignore units that are on their way would be to order them twice."""
    for heading in filter(_ON_ITS_WAY.search, table.extra):
        raise ScenarioError(
            f"{table.source}: the column {shown(heading)} seems to be about stock on its way. Give "
            "such units rows of their own, with the periods until they can be sold under `due`, "
            "and remove this column."
        )


def _refuse_unknown(
    table: Columns, names: Mapping[str, list[str]], known: Mapping[str, Collection[str]]
) -> None:
    for key, column in names.items():
        usual = set(known[key])
        if unknown := [name for name in dict.fromkeys(column) if name not in usual]:
            others = f" Also unknown: {listed(unknown[1:])}." if unknown[1:] else ""
            raise table.fault(
                column.index(unknown[0]),
                key,
                f"the sales have no such {key}. {suggest(unknown[0], known[key])}{others} To list "
                "what is new beside the rest, use --new-products (new_products=True).",
            )

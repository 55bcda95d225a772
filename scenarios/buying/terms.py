"""The terms on which each series is bought: numbers, or tables of them by product."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
import pandas as pd

from ...models.arrays import Floats, Ints
from ..errors import ScenarioError, shown
from ..keys import LARGEST
from ..reading.sales import SalesOptions
from ..reading.sales.records import Records, repeats
from ..reading.tables import Columns, TableSource
from ..reading.tables.header import listed
from .history import SalesHistory
from .tables import MOST_WAIT, names_in, open_beside

ByProduct: TypeAlias = "float | Mapping[Any, float] | pd.Series[Any] | TableSource | None"
"""A number for all, numbers by product or by (store, product), or a table of them."""


class _Term(NamedTuple):
    """The values that a term may have."""

    default: float
    low: float = 0
    high: float = 1e12
    is_whole: bool = False

    def refuses(self, values: Floats) -> Any:
        return (values < self.low) | (values > self.high) | (self.is_whole & (values % 1 > 0))

    @property
    def remedy(self) -> str:
        if self.high < 1:
            return "use a share from 0 to 0.9999, such as 0.95."
        kind = "whole number" if self.is_whole else "number"
        return f"use a {kind} from {self.low} " + (
            f"to {self.high:,}." if self.high < 1e9 else "up."
        )


TERMS = {
    "lead_time": _Term(0, 0, MOST_WAIT, is_whole=True),
    "holding_cost": _Term(0.0),
    "shortage_cost": _Term(0.0),
    "order_cost": _Term(0.0),
    "waste_cost": _Term(0.0),
    "case_size": _Term(1, 1, 10**9, is_whole=True),
    "shelf_life": _Term(0, 1, MOST_WAIT, is_whole=True),
    "min_fill_rate": _Term(0.0, 0, 0.9999),
}
_NEEDED = {
    "lead_time": "the periods from an order until it can be sold",
    "holding_cost": "what a unit costs if it is left at the end of a period",
    "shortage_cost": "what a lost sale costs, its margin included",
}
_SYNONYMS = {"pack size": "case_size", "case pack": "case_size", "fill rate": "min_fill_rate"}


@dataclass(frozen=True)
class BuyingTerms:
    """By series. `reorder` says what each is. A shelf life or a fill rate of 0 is none."""

    lead_time: Ints
    holding_cost: Floats
    shortage_cost: Floats
    order_cost: Floats
    waste_cost: Floats
    case_size: Ints
    shelf_life: Ints
    min_fill_rate: Floats
    order_every: int

    @property
    def horizon(self) -> int:
        """The most periods that an order must look ahead."""
        return int(self.lead_time.max()) + self.order_every


class TermsReader:
    """Reads terms for a history. What it assumes or leaves out is in `notes`."""

    def __init__(self, history: SalesHistory, options: SalesOptions) -> None:
        self._history, self._options = history, options
        self.notes: list[str] = []

    def read(self, given: Mapping[str, Any], products: Any, order_every: int) -> BuyingTerms:
        """Each term as it is `given`, or else as the table `products` has it, or its default."""
        values = {name: np.full(len(self._history.keys), np.nan) for name in TERMS}
        if products is not None:
            table = self._open(products, "products", list(TERMS))
            table.note_ignored(table.extra)
            values |= self._columns(table, [name for name in TERMS if name in table.headings])
        for name, value in given.items():
            if value is not None:
                stated = self._stated(name, value)
                values[name] = np.where(np.isnan(stated), values[name], stated)
        for name in _NEEDED:
            is_spared = (name == "shortage_cost") & (values["min_fill_rate"] > 0)
            self._require(name, np.isnan(values[name]) & ~is_spared)
        filled: dict[str, Any] = {
            name: np.nan_to_num(values[name], nan=term.default).astype(type(term.default))
            for name, term in TERMS.items()
        }
        return BuyingTerms(**filled, order_every=order_every)

    def _stated(self, name: str, value: Any) -> Floats:
        if isinstance(value, Real):
            number = float(value) if -LARGEST <= cast(float, value) <= LARGEST else math.nan
            if isinstance(value, bool) or math.isnan(number) or TERMS[name].refuses(np.r_[number]):
                raise ScenarioError(f"{name} = {shown(value)}: {TERMS[name].remedy}")
            return np.full(len(self._history.keys), number)
        if isinstance(value, pd.Series) or (isinstance(value, Mapping) and "file" not in value):
            value = _frame_of(name, dict(value.items()))
        table = self._open(value, name, [name])
        if name not in table.headings:
            if len(table.extra) != 1 or TERMS.keys() & {*table.extra}:
                raise ScenarioError(
                    f"{table.source}: it has no column {name!r}. It has "
                    f"{listed([*table.headings.values(), *table.extra])}. Add it, or rename one."
                )
            table.assign(table.extra[0], name)
            table.note_taken()
        return self._columns(table, [name])[name]

    def _open(self, data: Any, name: str, keys: list[str]) -> Columns:
        synonyms = {heading: key for heading, key in _SYNONYMS.items() if key in keys}
        return open_beside(data, name, self._history.sales, self._options, (), keys, synonyms)

    def _columns(self, table: Columns, names: list[str]) -> dict[str, Floats]:
        records = Records(table, names)
        row, found = self._rows(records), {}
        for name in names:
            values = records.numbers(name)
            records.refuse(TERMS[name].refuses(values), name, TERMS[name].remedy)
            found[name] = np.append(values, np.nan)[row]
        self.notes += table.notes
        return found

    def _rows(self, records: Records) -> Ints:
        """The row of each series; -1 where it has none."""
        history, table = self._history, records.table
        stores, products = (names_in(records, key, history.sales) for key in ("store", "product"))
        is_by_store = "store" in records
        keys = list(zip(stores, products, strict=True)) if is_by_store else products
        row = {key: position for position, key in enumerate(keys)}
        twice = repeats(np.array([row[key] for key in keys], dtype=np.int64))
        named = "product" if "product" in records else next(iter(table.cells))
        records.refuse(twice, named, "an earlier row has this too. Keep one of them.")
        found = np.array([row.get(k if is_by_store else k[1], -1) for k in history.keys])
        if unused := [products[k] for k in np.setdiff1d(np.arange(len(keys)), found).tolist()]:
            table.notes.append(
                f"{table.source}: there are no sales and no stock of {listed(unused)}, so no "
                "order can be worked out."
            )
        return found

    def _require(self, name: str, is_lacking: Any) -> None:
        history = self._history
        lacking = np.flatnonzero(is_lacking & history.is_recorded.any(axis=1))
        if len(lacking) and is_lacking.all():
            flag = name.replace("_", "-")
            raise ScenarioError(f"Give {name} (--{flag}): {_NEEDED[name]}.")
        if len(lacking):
            raise ScenarioError(f"{name}: none is given for {history.named(lacking)}. Add it.")


def _frame_of(name: str, values: Mapping[Any, Any]) -> pd.DataFrame:
    if values and all(isinstance(key, tuple) and len(key) == 2 for key in values):
        rows = [(*key, value) for key, value in values.items()]
        return pd.DataFrame(rows, columns=["store", "product", name])
    return pd.DataFrame(list(values.items()), columns=["product", name])

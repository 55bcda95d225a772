"""All that `reorder` and `backtest` are given, read and checked."""

from pathlib import Path
from typing import Any

import numpy as np

from ..bundled import EXAMPLE_HISTORY, example_history
from ..display import counted
from ..errors import ScenarioError
from ..reading.sales import SalesOptions, load_calendar, load_sales
from .history import SalesHistory
from .stock import read_stock
from .terms import TERMS, TermsReader


class BuyingInputs:
    """A history with its stock, terms and calendar.

    Attributes:
        given: The arguments by name: the tables `sales`, `stock`, `products` and `calendar`, each
            of `TERMS`, `order_every` and `new_products`.
    """

    def __init__(self, options: SalesOptions, *, needs_stock: bool = False, **given: Any) -> None:
        self.given, self.options = given, options
        name = given["sales"]
        is_example = isinstance(name, str) and name == EXAMPLE_HISTORY and not Path(name).is_file()
        if is_example:
            files = example_history()
            bundled = ["sales", "products", *["stock"] * needs_stock]
            given = given | {x: files[x] for x in bundled if x == "sales" or given[x] is None}
        if needs_stock and given["stock"] is None:
            raise ScenarioError(
                "Give the stock as well: a table of store, product, units and, for units on their "
                "way, due."
            )
        sales, stock, calendar = load_sales(given["sales"], options), None, None
        if not sales.panel.figures["units"].any():
            raise ScenarioError(f"{sales.source}: nothing was sold. Check the column of units.")
        self.source = f"{EXAMPLE_HISTORY} (synthetic)" if is_example else sales.source
        if given["stock"] is not None:
            stock = read_stock(given["stock"], sales, options, new_products=given["new_products"])
        if given["calendar"] is not None:
            calendar = load_calendar(given["calendar"], sales, options)
        self.stock, self.calendar = stock, calendar
        self.history = SalesHistory(sales, stock.keys if stock else ())
        reader = TermsReader(self.history, options)
        numbers = {name: given[name] for name in TERMS}
        self.terms = reader.read(numbers, given["products"], given["order_every"])
        notes = [*sales.notes, *(stock.notes if stock else ()), *reader.notes]
        self.notes = list(dict.fromkeys([*notes, *self._calendar_notes(), *self._term_notes()]))

    def _calendar_notes(self) -> list[str]:
        if (calendar := self.calendar) is None:
            return []
        rows = calendar.row_numbers[self.history.calendar_cells(calendar)[0] < 0]
        unknown = (
            f"{calendar.source}: it has {counted(len(rows), 'row')} for a store and product "
            "with no sales, which cannot be forecast."
        )
        return [*calendar.notes, *[unknown] * bool(len(rows))]

    def _term_notes(self) -> list[str]:
        terms, history = self.terms, self.history
        doubts = {
            "Units that expire cost nothing beyond their holding, as `waste_cost` is 0. Set it "
            "to at least what a unit costs to buy": (terms.shelf_life > 0)
            & (terms.waste_cost == 0),
            "Stock is free to hold, so `optimal` keeps a great deal. Set `holding_cost`": (
                (terms.holding_cost == 0) & (terms.waste_cost * terms.shelf_life == 0)
            ),
            "A lost sale costs nothing, so `optimal` orders nothing. Set `shortage_cost`": (
                (terms.shortage_cost == 0) & (terms.min_fill_rate == 0)
            ),
        }
        found = {k: np.flatnonzero(v & history.is_recorded.any(axis=1)) for k, v in doubts.items()}
        return [f"{text}, for {history.named(each)}." for text, each in found.items() if len(each)]

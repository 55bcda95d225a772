"""The result of `reorder`."""

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ....scenarios.buying.buyer import Buyer
from ....scenarios.buying.inputs import BuyingInputs
from ....scenarios.display import Table, counted
from ....scenarios.errors import ScenarioError, shown
from ....scenarios.writing import csv_file
from ...results.buying import BuyingResult
from ...results.result import Section
from ...storage.files import write_atomically, writing_to
from . import lines, sections

FILE_TYPES = (".csv", ".xlsx")

_FORMATS = {name: "0%" for name in lines.MEANINGS if name.startswith("stockout")} | {
    name: "#,##0.0" for name in lines.MEANINGS if name.startswith("forecast")
}
_NO_AVAILABILITY = (
    "The sales do not say when a shelf was empty. If one was, its forecast and order are too low. "
    "Give `availability` if you have it."
)
_ADVICE = (
    "The orders are the best that a search found for a forecast. `backtest` shows how they would "
    "have done on these sales."
)
_CONSEQUENCES = {
    lines.NO_HISTORY: "No history on the shelf, so no forecast and no order",
    lines.NO_STOCK: "No row of stock, so taken to have none",
    lines.NOT_CARRIED: "Off the shelf for so long that they are taken as dropped, and not ordered",
    lines.NEVER_SOLD: "On the shelf but never sold",
    lines.LITTLE_HISTORY: f"Fewer than {lines.FEW_PERIODS} periods of history, so a rough forecast",
}


class OrderList(BuyingResult):
    """What to order now.

    Attributes:
        period: The date or the number of the period in which the orders are placed.
    """

    _verb = "reorder"

    def __init__(self, inputs: BuyingInputs) -> None:
        assert inputs.stock is not None
        self._inputs, self._buyer = inputs, Buyer(inputs)
        self._remarks = lines.remarks_of(self._buyer, inputs.stock)
        self._lines = lines.order_lines(self._buyer, inputs.stock, self._remarks)
        self._exported: list[str] = []
        self.period = inputs.history.label(inputs.history.periods)

    def to_frame(self) -> pd.DataFrame:
        """A row for each store and product: its order, stock, forecast, risk and any remark."""
        return self._lines.copy()

    def to_csv(self) -> str:
        """That table, as the text of a CSV file."""
        return csv_file(self._table.columns, self._table.rows)

    def export(self, file: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write that table as a .csv file, or as an .xlsx workbook that also has the notes."""
        path = Path(file)
        if path.suffix.lower() not in FILE_TYPES:
            raise ScenarioError(f"{shown(str(path))}: use a name that ends in .csv or .xlsx.")
        with writing_to(path.parent):
            if path.exists() and not overwrite:
                remedy = "Choose another name, or replace it with --overwrite (overwrite=True)."
                raise ScenarioError(f"{path} already exists. {remedy}")
            is_text = path.suffix.lower() == ".csv"
            write_atomically(path, [self.to_csv() if is_text else self._workbook()])
        self._exported.append(str(path))

    @cached_property
    def _table(self) -> Table:
        return sections.table_of("Orders", self._lines)

    def _workbook(self) -> bytes:
        from ...storage.workbook import workbook_of

        doubtful = sections.table_of("To check", self._lines[self._lines["remark"] != ""])
        about = [
            *(["answer", line] for line in self._answer().splitlines()),
            *(["note", note] for note in self._notes()),
            *map(list, lines.MEANINGS.items()),
            ["command", self._command()],
        ]
        return workbook_of(
            [self._table, doubtful, Table("About", ["item", "text"], about)], _FORMATS
        )

    def _files(self) -> Mapping[str, str | bytes]:
        return {"orders.csv": self.to_csv(), "orders.xlsx": self._workbook()}

    def _data(self) -> Mapping[str, Any]:
        table = self._table
        return {
            "period": self.period,
            "units": self._lines["order"].sum(),
            "orders": [dict(zip(table.columns, row, strict=True)) for row in table.rows],
        }

    def _title(self) -> str:
        return f"Orders from {self._inputs.source}"

    def _answer(self) -> str:
        frame, unit = self._lines, self._inputs.history.unit
        when = f"the {unit} of" if isinstance(self.period, str) else unit
        answer = [
            f"In {when} {self.period}, order {counted(int(frame['order'].sum()), 'unit')}, for "
            f"{(frame['order'] > 0).sum():,} of {len(frame):,} series (a product in a store)."
        ]
        if urgent := int((frame["stockout_before_arrival"] > 0.5).sum()):
            answer.append(
                f"Series that will probably run out before an order can come: {urgent:,}."
            )
        if doubtful := int((frame["remark"] != "").sum()):
            answer.append(f"Series with a remark, to check by hand: {doubtful:,}.")
        return "\n".join([*answer, *(f"The orders are in {path}." for path in self._exported)])

    def _sections(self) -> list[Section]:
        return sections.sections_of(self._lines, self._buyer)

    def _details(self) -> Sequence[str]:
        return sections.DETAILS

    def _notes(self) -> list[str]:
        history, now = self._inputs.history, self._inputs.history.periods
        listed = [
            f"{_CONSEQUENCES[remark]}: {history.named(np.flatnonzero(applies))}."
            for remark, applies in self._remarks.items()
            if applies.any()
        ]
        assumed = self._buyer.assumptions(now, now + self._inputs.terms.horizon)
        if "available" not in history.sales.panel.figures:
            assumed.append(_NO_AVAILABILITY)
        return [*listed, *assumed, _ADVICE, *self._inputs.notes]

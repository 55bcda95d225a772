"""The columns of a history as arrays, with a message for any cell that will not do."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ....models.arrays import Bools, Floats, Ints
from ...keys import LARGEST
from ..tables import Columns
from ..tables.coded import Coded
from ..tables.columns import flag


class Records:
    """A table with arrays for numeric columns: NaN for an empty cell, 1 for yes and 0 for no."""

    def __init__(self, table: Columns, numeric: Iterable[str]) -> None:
        self.table = table
        columns = table.numbers(key for key in numeric if key in table.cells)
        self._numbers = {key: _array(cells.values)[cells.codes] for key, cells in columns.items()}

    def __contains__(self, key: str) -> bool:
        return key in self._numbers or key in self.table.headings

    def numbers(self, key: str, needed: Bools | bool = False) -> Floats:
        """A numeric column, which must be filled in the rows where it is `needed`."""
        values = self._numbers[key]
        self.refuse(
            np.abs(values) > LARGEST, key, "this is not a usable number. Use one, such as 1."
        )
        self.refuse(np.isnan(values) & needed, key, "this cell is empty. Fill it in.")
        return values

    def labels(self, key: str, clean: Callable[[str], str] = str) -> tuple[Ints, list[str]]:
        """A text column as codes, and the text of each code in order of first appearance."""
        texts = self.table.texts(key)
        known: dict[str, int] = {}
        pooled = [known.setdefault(clean(str(text)), len(known)) for text in texts.values]
        column, order = pd.factorize(np.array(pooled, dtype=np.int64)[texts.codes])
        names = np.array(list(known), dtype=object)[order].tolist()
        if "" in known:
            self.refuse(column == names.index(""), key, "this cell is empty. Fill it in.")
        return column, names

    def regrouped(self, rows: Ints, figures: dict[str, Floats]) -> "Records":
        """Records of other figures, such as sums. A fault in one is shown at its row of `rows`."""
        table = replace(self.table)
        table.keep(rows)
        for key in figures.keys() - table.cells.keys():
            table.cells[key] = Coded(figures[key].tolist(), np.arange(len(rows)))
        records = Records(table, ())
        records._numbers = figures
        return records

    def refuse(self, faulty: Bools, key: str, problem: str) -> None:
        """Raise the error for the first faulty row, if there is one."""
        if faulty.any():
            raise self.table.fault(int(faulty.argmax()), key, problem)


def repeats(codes: Ints) -> Bools:
    """Whether each code has come before."""
    return pd.Index(codes).duplicated()


def _array(cells: Sequence[Any]) -> Floats:
    if set(map(type, cells)) <= {float, int, bool}:
        with suppress(OverflowError):
            return np.array(cells, dtype=np.float64)
    return np.array(list(map(_number, cells)), dtype=np.float64)


def _number(cell: Any) -> float:
    """A cell as a float: NaN if it is empty, and infinite if it is no number."""
    cell = flag(cell)
    if isinstance(cell, float):
        return cell
    if isinstance(cell, str):
        return math.inf if cell else math.nan
    is_number = isinstance(cell, Real | Decimal | np.bool_)
    return float(cell) if is_number and abs(cell) <= LARGEST else math.inf

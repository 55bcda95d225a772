"""A column that holds each different cell once, so that millions of rows are quick to read."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Self

import numpy as np

from ....models.arrays import Bools, Ints


@dataclass(frozen=True)
class Coded:
    """A dictionary-encoded column: row `r` holds `values[codes[r]]`. A value may be there twice."""

    values: Sequence[Any]
    codes: Ints

    @classmethod
    def of(cls, cells: Iterable[Any]) -> Self:
        """A column of these cells. Only texts are pooled, as Python takes True for 1."""
        values: list[Any] = []
        known: dict[str, int] = {}
        codes = []
        for cell in cells:
            code = known.setdefault(cell, len(values)) if type(cell) is str else len(values)
            if code == len(values):
                values.append(cell)
            codes.append(code)
        return cls(values, np.array(codes, dtype=np.int64))

    @classmethod
    def joined(cls, parts: Sequence["Coded"]) -> Self:
        """Columns, one below the other."""
        starts = accumulate((len(part.values) for part in parts), initial=0)
        codes = [part.codes + start for part, start in zip(parts, starts, strict=False)]
        return cls([value for part in parts for value in part.values], np.concatenate(codes))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> Any:
        return self.values[self.codes[row]]

    def tolist(self) -> list[Any]:
        """The cell of each row."""
        return [self.values[code] for code in self.codes.tolist()]

    def where(self, test: Callable[[Any], object]) -> Bools:
        """Whether each row's cell passes a test."""
        return np.fromiter(map(test, self.values), np.bool_, len(self.values))[self.codes]

    def mapped(self, change: Callable[[Any], Any]) -> "Coded":
        """The column with each cell changed, and the texts that are then alike pooled."""
        changed = Coded.of(map(change, self.values))
        return Coded(changed.values, changed.codes[self.codes])

    def take(self, rows: Ints | Bools) -> "Coded":
        """Some rows, without the values that only the others had."""
        codes = self.codes[rows]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        if used.all():
            return Coded(self.values, codes)
        values = [self.values[code] for code in np.flatnonzero(used).tolist()]
        return Coded(values, (np.cumsum(used) - 1)[codes])

"""A table as text, in which numbers of one unit have the same decimals and points line up."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...scenarios.display import Cell, Table
from .wording import LARGE, decimals_for, number, printable

_PERCENT = re.compile(r"[\d.]+%")
_DECIMALS = re.compile(r"\.\d+$")


class Column(NamedTuple):
    """A column as it is shown."""

    heading: str
    texts: list[str]
    is_numeric: bool

    @property
    def is_verdict(self) -> bool:
        """Whether the first word of each text is ours, and may be coloured."""
        return self.heading == "verdict"


def columns_of(table: Table, most_rows: int, spaces: str = "  ") -> list[Column]:
    """The first rows of a table, by column, without the empty ones.

    `spaces` are two, as wide as a point and as a digit.
    """
    rows = table.rows[:most_rows]
    by_row = _by_row(rows) if table.same_unit == "row" else None
    if table.same_unit == "table":
        by_row = [decimals_for(_numbers(cell for row in rows for cell in row), 2)] * len(rows)
    columns = []
    for heading, *cells in zip(table.columns, *rows, strict=True):
        decimals = by_row or [decimals_for(_numbers(cells))] * len(cells)
        texts = list(map(_text, cells, decimals))
        is_numeric = bool(_numbers(cells)) or all(map(_PERCENT.fullmatch, texts))
        columns.append(
            Column(
                printable(heading), _lined_up(texts, spaces) if is_numeric else texts, is_numeric
            )
        )
    return [column for column in columns if any(column.texts)] or columns


def _numbers(cells: Iterable[Cell]) -> list[float]:
    return [x for x in cells if not (x is None or isinstance(x, str | bool))]


def _by_row(rows: Sequence[Sequence[Cell]]) -> list[int]:
    """Alike for rows of one name, and otherwise as alike as can be. Shares keep three digits."""
    amounts: dict[Cell, list[float]] = {}
    for row in rows:
        amounts.setdefault(row[0], []).extend(_numbers(row))
    own = {name: decimals_for(x, 3 if x and 0 < x[0] <= 1 else 2) for name, x in amounts.items()}
    fewest = min(max(own.values(), default=0), 2)
    large = {name for name, values in amounts.items() if any(abs(x) >= LARGE for x in values)}
    return [own[name] if name in large else max(own[name], fewest) for name, *_ in rows]


def _text(cell: Cell, decimals: int) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return printable(cell) if isinstance(cell, str) else number(cell, decimals)


def _lined_up(texts: Sequence[str], spaces: str) -> list[str]:
    """Texts padded on the right, so that their points meet when they are set flush right."""
    tails = [len(found[0]) if (found := _DECIMALS.search(text)) else 0 for text in texts]
    padding = (spaces[0] + spaces[1] * max(tails, default=0))[:-1]
    return [text + padding[tail:] for text, tail in zip(texts, tails, strict=True)]

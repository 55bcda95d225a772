"""A table by its columns, whose cells can be read as text, numbers, or yes and no."""

import datetime
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import ScenarioError, shown
from ..text import tidy, unguard
from .grid import AMONG_SETTINGS, Cells
from .header import listed
from .numbers import Readings, readings

_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "t", "wahr", "vrai", "verdadero"), True),
    **dict.fromkeys(("false", "no", "n", "f", "falsch", "faux", "falso"), False),
}
_SET_DECIMAL = f'Settle it with decimal = "." or "," {AMONG_SETTINGS}.'

_Written = Mapping[str, Mapping[str, Readings]]
"""For some columns, the readings of each different text in them."""


@dataclass
class Columns:
    """The cells below a header, without empty rows.

    Each different text in a column is read only once, which keeps a million rows quick.
    """

    source: str
    cells: dict[str, Cells]
    """By key, or for the `extra` columns by heading."""
    extra: list[str]
    row_numbers: Sequence[int]
    """As a spreadsheet shows them."""
    separator: str | None
    decimal: str | None
    """The decimal mark, if the user has set it."""
    notes: list[str]

    def texts(self, key: str) -> list[Any]:
        """A column as text, with "" for an empty cell. What cannot be text is left as it is."""
        cells = self.cells[key]
        text = {cell: unguard(tidy(cell)) for cell in _different_texts(cells)}
        return [text[cell] if isinstance(cell, str) else _as_text(cell) for cell in cells]

    def numbers(self, keys: Iterable[str]) -> dict[str, list[Any]]:
        """Columns with their numbers as floats, and "" for an empty cell. Other text stays text.

        The columns are read together because a table has one decimal mark, which any may show.
        """
        written = {
            key: {text: readings(text) for text in _different_texts(self.cells[key])}
            for key in keys
        }
        mark = self._decimal_mark(written)
        columns = {}
        for key, texts in written.items():
            self._require_one_currency(key, texts)
            values = {text: self._value(key, text, each, mark) for text, each in texts.items()}
            columns[key] = [values[c] if isinstance(c, str) else c for c in self.cells[key]]
        return columns

    def fault(self, position: int, key: str, problem: str) -> ScenarioError:
        """The error for a cell. `problem` ends with the remedy."""
        cell = self.cells[key][position]
        value = "" if isinstance(cell, str) and not cell.strip() else f" = {shown(cell)}"
        place = f"{self.source}, row {self.row_numbers[position]}, {key}{value}"
        return ScenarioError(f"{place}: {problem}")

    def note_ignored(self, headings: Sequence[str]) -> None:
        """Say that some columns play no part."""
        if headings:
            columns = "column {} is" if len(headings) == 1 else "columns {} are"
            self.notes.append(f"{self.source}: the {columns.format(listed(headings))} ignored.")

    def _decimal_mark(self, written: _Written) -> str:
        """The mark that was set, or else that a number shows, or else that does not matter."""
        if self.decimal:
            return self.decimal
        if shown_mark := next(filter(None, (r.decimal_mark for *_, r in _each(written))), None):
            return shown_mark
        for key, text, each in _each(written):
            if each.point != each.comma and not self._is_conventional(text, each):
                raise self._fault_at(
                    key,
                    text,
                    f"this is ambiguous: {each.point:g} if the decimal mark is a point, and "
                    f"{each.comma:g} if it is a comma. {_SET_DECIMAL}",
                )
        return "."

    def _is_conventional(self, text: str, number: Readings) -> bool:
        """Whether a number that could be read both ways is, by custom, read with a point."""
        if self.separator == ";":
            return False
        if "," in text:
            return number.currency in ("$", "£", "¥")
        note = f"{self.source}: the point is taken as the decimal mark. {_SET_DECIMAL}"
        if self.separator == "\t" and note not in self.notes:
            self.notes.append(note)
        return True

    def _value(self, key: str, text: str, number: Readings, mark: str) -> float | str:
        value = number.point if mark == "." else number.comma
        if value is not None:
            return value
        if number.decimal_mark:
            reason = "is set to" if self.decimal else "of other numbers here is"
            problem = f"the decimal mark {reason} {shown(mark)}. Write every number with that."
            raise self._fault_at(key, text, problem)
        return tidy(text)

    def _require_one_currency(self, key: str, texts: Mapping[str, Readings]) -> None:
        first = ""
        for text, number in texts.items():
            first = first or number.currency
            if number.currency not in ("", first):
                problem = f"an earlier row is in {first}. Use one currency throughout."
                raise self._fault_at(key, text, problem)

    def _fault_at(self, key: str, text: str, problem: str) -> ScenarioError:
        cells = enumerate(self.cells[key])
        return self.fault(
            next(p for p, c in cells if isinstance(c, str) and c == text), key, problem
        )


def flag(cell: Any) -> Any:
    """True or False for a word such as `yes`. Any other cell is left as it is."""
    return _FLAGS.get(cell.casefold(), cell) if isinstance(cell, str) else cell


def _each(written: _Written) -> Iterator[tuple[str, str, Readings]]:
    return ((key, text, each) for key, texts in written.items() for text, each in texts.items())


def _different_texts(cells: Cells) -> Iterable[str]:
    return dict.fromkeys(cell for cell in cells if isinstance(cell, str))


def _as_text(cell: Any) -> Any:
    if isinstance(cell, float) and cell.is_integer():  # pandas makes 7.0 of 7 beside an empty cell
        return str(int(cell))
    if isinstance(cell, datetime.date | datetime.time):
        return str(cell).removesuffix(" 00:00:00")
    return str(cell) if isinstance(cell, int | float) else cell

"""A table by its columns, whose cells can be read as text, numbers, or yes and no."""

import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import filterfalse
from typing import Any

from ....models.arrays import Bools, Ints
from ...errors import ScenarioError, shown
from ...numerals import CURRENCY, Readings, bare_numbers, is_missing, readings, same_currency
from ...text import tidy, unguard
from .coded import Coded
from .grid import AMONG_SETTINGS, Cells, Formula
from .header import listed, plain, split_unit

_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "t", "wahr", "vrai", "verdadero"), True),
    **dict.fromkeys(("false", "no", "n", "f", "falsch", "faux", "falso"), False),
}
_SET_DECIMAL = f'Settle it with decimal = "." or "," {AMONG_SETTINGS}.'
_UNCALCULATED = (
    "this formula was saved without its result. Open the workbook in a spreadsheet, recalculate "
    "and save it, or write values in place of formulas."
)


@dataclass
class Columns:
    """The cells below a header, without empty rows.

    Each different text in a column is read only once, which keeps a million rows quick.
    """

    source: str
    cells: dict[str, Coded]
    """By key, or for the `extra` columns by heading."""
    headings: dict[str, str]
    """The heading of each key's column."""
    extra: list[str]
    row_numbers: Ints
    """As a spreadsheet shows them."""
    separator: str | None
    decimal: str | None
    """The decimal mark, if the user has set it."""
    notes: list[str]
    is_wide: bool = False
    """Whether its source has a column for each period, and so a row for several of these."""
    _currencies: dict[str, str] = field(default_factory=dict)
    """Each one that has been met, and the key under which it first was."""

    def texts(self, key: str) -> Coded:
        """A column as text, with "" for an empty cell. What cannot be text is left as it is."""
        cells = self.cells[key]
        if formula := next((each for each in cells.values if isinstance(each, Formula)), None):
            self.notes.append(f"{self._fault_at(key, formula, _UNCALCULATED)} Its text is used.")
        return Coded(list(map(_as_text, cells.values)), cells.codes)

    def numbers(self, keys: Iterable[str]) -> dict[str, Coded]:
        """Columns with their numbers as floats, and "" for an empty cell. Other text stays text.

        The columns are read together because a table has one decimal mark, which any may show.
        """
        keys = list(keys)
        mark = self.decimal or self._decimal_mark(keys)
        return {key: Coded(self._read(key, mark), self.cells[key].codes) for key in keys}

    def assign(self, heading: str, key: str) -> None:
        """Take a further column as a key's."""
        self.extra.remove(heading)
        self.cells[key], self.headings[key] = self.cells.pop(heading), heading

    def unassign(self, key: str) -> None:
        """Take a key's column as a further one."""
        heading = self.headings.pop(key)
        self.cells[heading] = self.cells.pop(key)
        self.extra.append(heading)

    def release(self, key: str) -> None:
        """Leave out a key's column, with a note."""
        del self.cells[key]
        self.note_ignored([self.headings.pop(key)])

    def keep(self, rows: Bools | Ints) -> None:
        """Leave out all other rows."""
        self.cells = {key: cells.take(rows) for key, cells in self.cells.items()}
        self.row_numbers = self.row_numbers[rows]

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

    def note_taken(self, remedy: str = "") -> None:
        """Say which headings were taken for keys of other names."""
        taken = [
            f"{shown(heading)} as {key}"
            for key, heading in self.headings.items()
            if plain(key) not in (plain(heading), plain(split_unit(heading)[0]))
        ]
        if taken:
            self.notes.append(f"{self.source}: read {', '.join(taken)}. {remedy}".rstrip())

    def note_units(self) -> None:
        """Say that units in headings are not converted."""
        units = {heading: split_unit(heading)[1] for heading in self.headings.values()}
        plain_money = f"(in )?({CURRENCY}|per unit|)"
        if stated := [h for h, unit in units.items() if not re.fullmatch(plain_money, unit, re.I)]:
            self.notes.append(
                f"{self.source}: the numbers under {listed(stated)} are taken as they stand, as "
                "units are not converted."
            )

    def _decimal_mark(self, keys: Sequence[str]) -> str:
        """The mark that the first unambiguous number shows, or else one that does not matter."""
        doubt = None
        for key in keys:
            for text in filterfalse(str.isdigit, _different_texts(self.cells[key].values)):
                number = readings(text)
                if number.decimal_mark:
                    return number.decimal_mark
                if not (doubt or number.point == number.comma or self._is_customary(text, number)):
                    doubt = key, text, number
        if doubt:
            key, text, number = doubt
            raise self._fault_at(
                key,
                text,
                f"this is ambiguous: {number.point:g} if the decimal mark is a point, and "
                f"{number.comma:g} if it is a comma. {_SET_DECIMAL}",
            )
        return "."

    def _is_customary(self, text: str, number: Readings) -> bool:
        """Whether a number that could be read both ways is, by custom, read with a point."""
        if self.separator in (";", "\t"):  # those who write decimal commas save with these
            return False
        return "," not in text or number.currency in ("$", "£", "¥")

    def _read(self, key: str, mark: str) -> list[Any]:
        cells = self.cells[key].values
        if formula := next((each for each in cells if isinstance(each, Formula)), None):
            raise self._fault_at(key, formula, _UNCALCULATED)
        self._require_currency_of_heading(key)
        if bare := bare_numbers(cells, mark):
            return bare
        written = {text: readings(text) for text in _different_texts(cells)}
        self._require_one_currency(key, written)
        if missing := next(filter(is_missing, written), None):
            self.notes.append(f"{self.source}, {key}: {shown(tidy(missing))} is taken as empty.")
        values = {text: self._value(key, text, number, mark) for text, number in written.items()}
        return [values[cell] if isinstance(cell, str) else cell for cell in cells]

    def _value(self, key: str, text: str, number: Readings, mark: str) -> float | str:
        value = number.point if mark == "." else number.comma
        if value is not None:
            return value
        if number.decimal_mark:
            reason = "is set to" if self.decimal else "of other numbers here is"
            problem = f"the decimal mark {reason} {shown(mark)}. Write every number with that."
            raise self._fault_at(key, text, problem)
        return "" if is_missing(text) else tidy(text)

    def _require_one_currency(self, key: str, texts: Mapping[str, Readings]) -> None:
        for text, number in texts.items():
            if number.currency and (problem := self._clash(key, number.currency)):
                raise self._fault_at(key, text, problem)

    def _require_currency_of_heading(self, key: str) -> None:
        heading = self.headings.get(key, "")
        currency = re.match(rf"(?:in )?({CURRENCY})(?![a-z])", split_unit(heading)[1])
        if currency and (problem := self._clash(key, currency[1])):
            raise ScenarioError(f"{self.source}, column {shown(heading)}: {problem}")

    def _clash(self, key: str, currency: str) -> str | None:
        """What is wrong with a currency, if the table has another."""
        if currency in self._currencies:
            return None
        for other, first in self._currencies.items():
            if not same_currency(currency, other):
                where = "an earlier row" if first == key else f"the column {shown(first)}"
                return f"{where} is in {other}. Use one currency throughout."
        self._currencies[currency] = key
        return None

    def _fault_at(self, key: str, text: str, problem: str) -> ScenarioError:
        rows = self.cells[key].where(lambda cell: isinstance(cell, str) and cell == text)
        return self.fault(int(rows.argmax()), key, problem)


def flag(cell: Any) -> Any:
    """True or False for a word such as `yes`. Any other cell is left as it is."""
    return _FLAGS.get(cell.casefold(), cell) if isinstance(cell, str) else cell


def _different_texts(cells: Cells) -> Iterable[str]:
    return dict.fromkeys([cell for cell in cells if isinstance(cell, str)])


def _as_text(cell: Any) -> Any:
    if isinstance(cell, str):
        return unguard(tidy(cell))
    if isinstance(cell, int):
        return str(cell) if cell.bit_length() < 1000 else cell
    if isinstance(cell, float) and cell.is_integer():  # pandas makes 7.0 of 7 beside an empty cell
        return str(int(cell))
    if isinstance(cell, datetime.date | datetime.time):
        return str(cell).removesuffix(" 00:00:00")
    return str(cell) if isinstance(cell, float) else cell

"""Turning a table's columns into rows of keys, each cell read as its key's type asks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ....models.distributions import Distribution
from ...keys import Row, forms_of
from ...numerals import is_missing
from ..documents import parse_value
from .columns import Columns, flag
from .header import Wanted
from .opening import TableSource, open_table

_OF_PRODUCT = ("product", "item", "sku", "product name", "item name")
_USUAL = {
    "name": _OF_PRODUCT,
    "product": (*_OF_PRODUCT, "name"),
    "cost": ("unit cost", "cost price"),
    "price": ("unit price", "selling price"),
    "units": ("quantity", "qty"),
    "store": ("shop",),
}


@dataclass(frozen=True)
class ReadTable:
    """Rows without their empty cells, and where each came from."""

    rows: list[dict[str, Any]]
    source: str
    row_numbers: list[int]
    notes: tuple[str, ...] = ()


def read_table(
    source: TableSource,
    row: type[Row],
    folder: Path,
    key: str,
    synonyms: Mapping[str, str] | None = None,
) -> ReadTable:
    """Read a table whose columns are the keys of `row`. A path is relative to `folder`.

    A cell that is not of its key's type is passed on as it is, for the check of the keys to refuse.
    """
    fields = {key: row.model_fields[name] for key, name in row.key_names().items()}
    required = [key for key, field in fields.items() if field.is_required()]
    usual = {
        heading: name
        for name in required
        for heading in _usual_headings(name, key)
        if heading.replace(" ", "_") not in fields
    }
    table = open_table(
        source, Wanted(required, list(fields), {**(synonyms or {}), **usual}), folder, key
    )
    table.note_taken()
    table.note_ignored(table.extra)
    forms = {key: forms_of(fields[key].annotation) for key in fields if key in table.cells}
    columns = _typed_columns(table, forms)
    rows = [
        {key: cell for key, cell in zip(columns, cells, strict=True) if cell is not None}
        for cells in zip(*columns.values(), strict=True)
    ]
    return ReadTable(rows, table.source, table.row_numbers.tolist(), tuple(table.notes))


def _usual_headings(name: str, table: str) -> Sequence[str]:
    """What else a column is often called. A supplier's name may be under `Supplier`."""
    if name == "name" and table not in ("products", "costs"):
        return [table.removesuffix("s"), f"{table.removesuffix('s')} name"]
    return _USUAL.get(name, ())


def _typed_columns(table: Columns, forms: dict[str, list[Any]]) -> dict[str, list[Any]]:
    numeric = [key for key in forms if {int, float, bool, Distribution}.intersection(forms[key])]
    numbers = table.numbers(numeric)
    return {
        key: [_typed(cell, forms[key]) for cell in (numbers.get(key) or table.texts(key)).tolist()]
        for key in forms
    }


def _typed(cell: Any, forms: list[Any]) -> Any:
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 2**53 else cell
    if not isinstance(cell, str):
        return cell
    if not cell or (is_missing(cell) and any(isinstance(form, str) for form in forms)):
        return None
    if cell.startswith(("{", "[")) and forms[0] is not str:  # a distribution or a list
        return parse_value(cell)
    if cell.casefold() in forms:  # one of a key's choices, in another case
        return cell.casefold()
    return flag(cell) if bool in forms else cell

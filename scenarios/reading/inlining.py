"""Replacing each table that a scenario points to by its rows."""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import KeyPath, ScenarioError
from ..keys import Keys, Row, forms_of
from ..numerals import readings
from .messages import check_keys
from .tables import ReadTable, TableFile, is_table_source, read_table


class _Place(NamedTuple):
    """Where a scenario points to a table."""

    path: KeyPath
    holder: dict[str, Any]
    key: str
    row: type[Row]


def inline_tables(
    data: dict[str, Any], keys: type[Keys], folder: Path, source: str
) -> dict[KeyPath, ReadTable]:
    """Read the tables into `data`, and return each one by its place. `source` names `data`."""
    tables: dict[KeyPath, ReadTable] = {}
    for path, holder, key, row in list(_places(data, keys, ())):
        value, place = holder[key], f"{source}, {'.'.join(map(str, path))}"
        if isinstance(value, Mapping):
            value = check_keys(TableFile, value, place)
        elif isinstance(value, str) and not value.strip():
            raise ScenarioError(f"{place}: this is empty. Give the path of a table, or its rows.")
        tables[path] = read_table(value, row, folder, key)
        holder[key] = tables[path].rows
    return tables


def _places(data: Any, keys: type[Keys], path: KeyPath) -> Iterator[_Place]:
    if not isinstance(data, dict):
        return
    for key, (inner, forms) in nested_keys(keys).items():
        value = data.get(key)
        if issubclass(inner, Row) and is_table_source(value) and not _is_own_form(value, forms):
            yield _Place((*path, key), data, key, inner)
        elif isinstance(value, list) and nested_keys(inner):
            for position, row in enumerate(value):
                yield from _places(row, inner, (*path, key, position))
        else:
            yield from _places(value, inner, (*path, key))


@cache
def nested_keys(keys: type[Keys]) -> dict[str, tuple[type[Keys], list[Any]]]:
    """Each key that may hold rows or further keys: their class, and all forms of its value."""
    nested = {}
    for key, attribute in keys.key_names().items():
        forms = forms_of(keys.model_fields[attribute].annotation)
        classes = [form for form in forms if isinstance(form, type) and issubclass(form, Keys)]
        if classes:
            nested[key] = max(classes, key=lambda each: issubclass(each, Row)), forms
    return nested


def _is_own_form(value: Any, forms: list[Any]) -> bool:
    """Whether text is no path, but a choice or a number that the key takes in place of a table."""
    if not isinstance(value, str):
        return False
    return value in forms or (float in forms and readings(value).point is not None)

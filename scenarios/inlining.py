"""Replacing each table that a scenario points to by its rows."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from .errors import KeyPath
from .keys import Keys, Row
from .tables import ReadTable, is_table_source, read_table


def inline_tables(data: dict[str, Any], keys: type[Keys], folder: Path) -> dict[KeyPath, ReadTable]:
    """Read the tables into `data`, and return each one by its place."""
    tables: dict[KeyPath, ReadTable] = {}
    for key, attribute in keys.key_names().items():
        value = data.get(key)
        inner = next(_key_classes(keys.model_fields[attribute].annotation), None)
        if inner is None:
            continue
        if issubclass(inner, Row) and is_table_source(value):
            table = tables[key,] = read_table(value, inner, folder)
            data[key] = table.rows
        elif isinstance(value, dict):
            within = inline_tables(value, inner, folder)
            tables |= {(key, *path): table for path, table in within.items()}
    return tables


def _key_classes(annotation: Any) -> Iterator[type[Keys]]:
    if isinstance(annotation, type) and issubclass(annotation, Keys):
        yield annotation
    for argument in get_args(annotation):
        yield from _key_classes(argument)

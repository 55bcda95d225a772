"""Finding and changing a scenario's values by dotted key.

A row is addressed by its name (`products.Decaf.cost`) or, if it has none, by its number from 1.
Leaving the row out (`products.cost`) means every row. Names may themselves hold dots, and any
part of a key may be put in quotes.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

from .errors import KeyPath, ScenarioError, shown, suggest
from .limits import MOST_NESTING

_QUOTED = re.compile(r"""(["'])(.+?)\1(?=\.|$)""")


def plain_copy(value: Any, depth: int = 0) -> Any:
    """A copy made of dicts with text keys, lists and Python's own numbers, that is safe to edit."""
    if depth > MOST_NESTING:
        raise ScenarioError(f"The scenario is nested over {MOST_NESTING} deep. Flatten it.")
    if isinstance(value, Mapping):
        return {str(key): plain_copy(each, depth + 1) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain_copy(each, depth + 1) for each in value]
    return plain_copy(value.tolist(), depth + 1) if hasattr(value, "tolist") else value


def locate(data: Any, key: str) -> list[KeyPath]:
    """The places that a dotted key names: one, or one for each row. They need not exist yet."""
    return _locate(data, key, cache(lambda: _dotted_names(data)))


def _locate(data: Any, key: str, names: Callable[[], list[str]]) -> list[KeyPath]:
    """`names` gives those that hold a dot, and so are one step even where no table has them yet."""
    if isinstance(data, list):
        return _locate_in_rows(data, key, names)
    existing = data if isinstance(data, dict) else {}
    if key in existing:
        return [(key,)]
    head, rest = (
        _split(key, existing)
        or _split(key, names() if "." in key else ())
        or key.partition(".")[::2]
    )
    if not rest and not key.endswith("."):
        return [(head,)]
    return [(head, *path) for path in _locate(existing.get(head), rest, names)]


def _split(key: str, names: Iterable[str]) -> tuple[str, str] | None:
    """The longest of the names with which a key starts, or its quoted start; and what follows."""
    head = max((n for n in names if f"{key}.".startswith(f"{n}.")), key=len, default=None)
    if head is not None:
        return head, key[len(head) + 1 :]
    quoted = _QUOTED.match(key)
    return (quoted[2], key[quoted.end() + 1 :]) if quoted else None


def _dotted_names(data: Any) -> list[str]:
    tables = (
        [rows for rows in data.values() if isinstance(rows, list)] if isinstance(data, dict) else []
    )
    labels = (row_label(row, 0) for rows in tables for row in rows)
    return [label for label in labels if "." in label]


def _locate_in_rows(rows: list[Any], key: str, names: Callable[[], list[str]]) -> list[KeyPath]:
    if "." not in key:
        return [(position, key) for position in range(len(rows))]
    positions = {row_label(row, position): position for position, row in enumerate(rows)}
    label, rest = _split(key, [name for name in positions if name != key]) or ("", "")
    if label not in positions:
        name = label or key.rpartition(".")[0]
        raise ScenarioError(f"There is no row {shown(name)}. {suggest(name, positions)}")
    inner = _locate(rows[positions[label]], rest, names)
    return [(positions[label], *path) for path in inner]


def row_label(row: Any, position: int) -> str:
    """What a row is called in a dotted key."""
    name = row.get("name") if isinstance(row, dict) else None
    return str(name if name is not None else position + 1)


def put(data: Any, path: KeyPath, value: Any) -> None:
    """Set the value at a place, creating the tables that lead to it."""
    for step in path[:-1]:
        present = data[step] if isinstance(data, list) else data.get(step)  # type: ignore[index]
        if not isinstance(present, dict | list):
            data[step] = {}
        data = data[step]
    data[path[-1]] = plain_copy(value)


def change(data: dict[str, Any], key: str, value: Any) -> None:
    """Set the value of a dotted key. None takes the key away."""
    try:
        paths = locate(data, key)
    except ScenarioError as error:
        raise ScenarioError(f"Cannot set {key}. {error}") from None
    for path in paths:
        put(data, path, value)


def value_at(data: Any, path: KeyPath, default: Any = None) -> Any:
    """The value at a place, or `default` if there is no such place."""
    for step in path:
        in_rows = isinstance(data, list) and isinstance(step, int) and step < len(data)
        if not (in_rows or (isinstance(data, dict) and step in data)):
            return default
        data = data[step]
    return data

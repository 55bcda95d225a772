"""Finding and changing a scenario's values by dotted key.

A row is addressed by its name (`products.Decaf.cost`) or, if it has none, by its number from 1.
Leaving the row out (`products.cost`) means every row. Names may themselves hold dots.
"""

from collections.abc import Mapping
from typing import Any

from .errors import KeyPath, ScenarioError, shown, suggest
from .limits import MOST_NESTING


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
    if isinstance(data, list):
        return _locate_in_rows(data, key)
    existing = data if isinstance(data, dict) else {}
    if key in existing or "." not in key:
        return [(key,)]
    starts = [name for name in existing if key.startswith(f"{name}.")]
    head = max(starts, key=len, default=key.partition(".")[0])
    return [(head, *path) for path in locate(existing.get(head), key[len(head) + 1 :])]


def _locate_in_rows(rows: list[Any], key: str) -> list[KeyPath]:
    if "." not in key:
        return [(position, key) for position in range(len(rows))]
    positions = {row_label(row, position): position for position, row in enumerate(rows)}
    label = max((name for name in positions if key.startswith(f"{name}.")), key=len, default=None)
    if label is None:
        name = key.rpartition(".")[0]
        raise ScenarioError(f"There is no row {shown(name)}. {suggest(name, positions)}")
    inner = locate(rows[positions[label]], key[len(label) + 1 :])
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

"""Finding and changing a scenario's values by dotted key.

A row is addressed by its name (`products.Decaf.cost`) or, if it has none, by its number from 1.
Leaving the row out (`products.cost`) means every row. Names may themselves hold dots, and any
part of a key may be put in quotes.
"""

import re
from collections.abc import Container, Mapping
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


class Places:
    """Finds the places that dotted keys name. It indexes each table once, however many keys."""

    def __init__(self, data: Any) -> None:
        self._data = data
        self._rows: dict[int, dict[str, int]] = {}
        self._dotted: set[str] | None = None

    def locate(self, key: str) -> list[KeyPath]:
        """One place, or one for each row. They need not exist yet."""
        return self._locate(self._data, key)

    def change(self, key: str, value: Any) -> None:
        """Set the value of a dotted key. None takes the key away."""
        try:
            paths = self.locate(key)
        except ScenarioError as error:
            raise ScenarioError(f"Cannot set {key}. {error}") from None
        for path in paths:
            put(self._data, path, value)
        if not isinstance(value, int | float) or any(path[-1] == "name" for path in paths):
            self._rows, self._dotted = {}, None  # rows or their names may have changed

    def _locate(self, data: Any, key: str) -> list[KeyPath]:
        if isinstance(data, list):
            return self._in_rows(data, key)
        existing = data if isinstance(data, dict) else {}
        if key in existing:
            return [(key,)]
        head, rest = (
            _split(key, existing)
            or _split(key, self._dotted_names() if "." in key else ())
            or key.partition(".")[::2]
        )
        if not rest and not key.endswith("."):
            return [(head,)]
        return [(head, *path) for path in self._locate(existing.get(head), rest)]

    def _in_rows(self, rows: list[Any], key: str) -> list[KeyPath]:
        if "." not in key:
            return [(position, key) for position in range(len(rows))]
        if id(rows) not in self._rows:
            self._rows[id(rows)] = {row_label(row, k): k for k, row in enumerate(rows)}
        positions = self._rows[id(rows)]
        label, rest = _split(key, positions, whole=False) or ("", "")
        if label not in positions:
            name = label or key.rpartition(".")[0]
            raise ScenarioError(f"There is no row {shown(name)}. {suggest(name, positions)}")
        return [(positions[label], *path) for path in self._locate(rows[positions[label]], rest)]

    def _dotted_names(self) -> set[str]:
        """Names that hold a dot, and so are one step even where no table has them yet."""
        if self._dotted is None:
            values = self._data.values() if isinstance(self._data, dict) else ()
            labels = (
                row_label(row, 0) for rows in values if isinstance(rows, list) for row in rows
            )
            self._dotted = {label for label in labels if "." in label}
        return self._dotted


def _split(key: str, names: Container[str], *, whole: bool = True) -> tuple[str, str] | None:
    """The longest of the names with which a key starts, or its quoted start; and what follows."""
    ends = [len(key)] * whole + [k for k in range(len(key) - 1, -1, -1) if key[k] == "."]
    for end in ends:
        if key[:end] in names:
            return key[:end], key[end + 1 :]
    quoted = _QUOTED.match(key)
    return (quoted[2], key[quoted.end() + 1 :]) if quoted else None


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


def value_at(data: Any, path: KeyPath, default: Any = None) -> Any:
    """The value at a place, or `default` if there is no such place."""
    for step in path:
        in_rows = isinstance(data, list) and isinstance(step, int) and step < len(data)
        if not (in_rows or (isinstance(data, dict) and step in data)):
            return default
        data = data[step]
    return data

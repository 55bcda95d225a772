"""Variants of a checked scenario, in which keys left at their default can change too.

A value such as "1.1x" is a factor. It multiplies the key's number, each number of a column, or
each draw of a distribution. Joined keys, as in `offers.cost+discounts.cost`, change as one.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from .editing import Places, plain_copy, put, value_at
from .errors import KeyPath, ScenarioError, shown
from .loading import load
from .scenario import Scenario

_ABSENT = object()
_PROBE = 1e-3
_IN_UNITS = ("low", "mode", "high", "mean", "sd", "scale")
"""The parameters of a distribution that are in its units, unlike those of its shape."""


def is_number(value: Any) -> bool:
    """Whether a value is a number, which true and false are not."""
    return isinstance(value, int | float) and not isinstance(value, bool)


def factor_in(value: Any) -> float | None:
    """The number in a factor such as "1.1x", or None if the value is no factor."""
    if not (isinstance(value, str) and value.endswith("x")):
        return None
    try:
        return float(value[:-1])
    except ValueError:
        return None


class Variants:
    """Reads a scenario's values, defaults included, and makes scenarios that differ in some."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self._complete = _complete(scenario)
        self._index = Places(self._complete)
        self._whole: dict[str, bool] = {}
        self._found: dict[str, dict[KeyPath, float]] = {}

    def make(self, changes: Mapping[str, Any]) -> Scenario:
        """The scenario with these values or factors, by dotted key."""
        values: dict[KeyPath, Any] = {}
        for key, value in changes.items():
            factor = factor_in(value)
            if factor is None or isinstance(self.value(key), str):
                values |= dict.fromkeys(self._places(key), value)
            else:
                values |= self._scaled(key, factor)
        return self.make_at(values)

    def make_at(self, values: Mapping[KeyPath, Any]) -> Scenario:
        """The scenario with these values, by place."""
        data = self.scenario.to_dict()
        for path, value in values.items():
            default = self.at(path[:-1])
            # A distribution that was left out must be written whole, for one parameter to change.
            if _is_distribution(default) and not value_at(data, path[:-1]):
                put(data, path[:-1], default)
            put(data, path, value)
        return load(self.scenario, {str(path[0]): data[str(path[0])] for path in values})

    def at(self, path: KeyPath) -> Any:
        """The value at a place, or None."""
        return value_at(self._complete, path)

    def value(self, key: str) -> Any:
        """A key's value. It is None if the key has none, or if its rows differ."""
        values = [self.at(path) for path in self._places(key)]
        return plain_copy(values[0]) if values.count(values[0]) == len(values) else None

    def has(self, key: str) -> bool:
        """Whether the scenario has this key, if only by default."""
        return value_at(self._complete, self._places(key)[0], _ABSENT) is not _ABSENT

    def is_column(self, key: str) -> bool:
        """Whether a key names every row of a table, or joins several keys."""
        path = self._places(key)[0]
        names = [step for step in path if isinstance(step, str)]
        return len(self._parts(key)) > 1 or (len(names) < len(path) and ".".join(names) == key)

    def is_whole(self, key: str, typical: float = 1) -> bool:
        """Whether a key takes only whole numbers. `typical` stands in if it has no number yet.

        This is tried out, as it may hang on other keys: arrivals are whole only if they are fixed.
        """
        if key not in self._whole:
            numbers = self.numbers(key) or {self._places(key)[0]: round(typical)}
            path, number = next(iter(numbers.items()))
            accepted = (self._accepts({path: number + each}) for each in (_PROBE, -_PROBE))
            self._whole[key] = not (number % 1 or any(accepted)) and self._accepts({path: number})
        return self._whole[key]

    def is_same(self, other: Scenario) -> bool:
        """Whether another scenario says the same, if perhaps by spelling out defaults."""
        return self._complete == _complete(other)

    def _parts(self, key: str) -> list[str]:
        """The keys that are joined in this one. A + may also be part of a row's name."""
        parts = key.split("+")
        return parts if all(part.partition(".")[0] in self._complete for part in parts) else [key]

    def _places(self, key: str) -> list[KeyPath]:
        if not (isinstance(key, str) and key):
            raise ScenarioError(f"{shown(key)} is no key. Use one such as 'customers.arrivals'.")
        try:
            places = [path for part in self._parts(key) for path in self._index.locate(part)]
        except ScenarioError as error:
            raise ScenarioError(f"Cannot vary {key}. {error}") from None
        if not places:
            raise ScenarioError(f"Cannot vary {key}: its table has no rows. Add some.")
        return places

    def numbers(self, key: str) -> dict[KeyPath, float]:
        """The key's numbers by place, without those of rows to which it does not apply."""
        if key not in self._found:
            numbers = {x: self.at(x) for x in self._places(key) if is_number(self.at(x))}
            written = self.scenario.to_dict()
            defaults = [path for path in numbers if value_at(written, path) is None]
            # Every row has the key's default, but a row of another sort accepts no other value.
            if defaults and len(numbers) > 1 and not self._can_move(defaults):
                fixed = {path for path in defaults if not self._can_move([path])}
                numbers = {path: numbers[path] for path in numbers if path not in fixed}
            self._found[key] = numbers
        return self._found[key]

    def _can_move(self, paths: Sequence[KeyPath]) -> bool:
        steps = (_PROBE, -_PROBE, 1, -1)
        return any(self._accepts({x: self.at(x) + step for x in paths}) for step in steps)

    def _scaled(self, key: str, factor: float) -> dict[KeyPath, Any]:
        numbers = {path: number * factor for path, number in self.numbers(key).items()}
        drawn = {
            p: _times(self.at(p), factor) for p in self._places(key) if _is_distribution(self.at(p))
        }
        if not (numbers or drawn):
            if not self.has(key):
                self.make({key: factor})  # the loader names the nearest key
            remedy = "Give values without the x."
            raise ScenarioError(f"{key} has no number for a factor to multiply. {remedy}")
        if numbers and all(map(math.isfinite, numbers.values())) and self.is_whole(key):
            numbers = {path: math.floor(number + 0.5) for path, number in numbers.items()}
        return {**numbers, **drawn}

    def _accepts(self, values: Mapping[KeyPath, float]) -> bool:
        try:
            self.make_at(values)
        except ScenarioError:
            return False
        return True


def _complete(scenario: Scenario) -> dict[str, Any]:
    return scenario.model_dump(mode="json", by_alias=True)


def _is_distribution(value: Any) -> bool:
    return isinstance(value, dict) and "dist" in value


def _times(table: Mapping[str, Any], factor: float) -> dict[str, Any]:
    """The distribution of a draw times the factor."""
    scaled = {key: factor * table[key] for key in _IN_UNITS if key in table}
    values = {"values": [factor * each for each in table["values"]]} if "values" in table else {}
    return {**table, **scaled, **values}

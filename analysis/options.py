"""Checking the numeric options of verbs."""

import math
from numbers import Integral, Real
from typing import Any, NamedTuple, Self

from ..scenarios.errors import ScenarioError, shown


class Tolerance(NamedTuple):
    """An amount of a metric, or a share of its mean."""

    size: float
    is_share: bool

    @classmethod
    def of(cls, option: str, value: float | str) -> Self:
        """Read a number, or a percentage such as "1%"."""
        is_share = isinstance(value, str) and value.strip().endswith("%")
        size = _number(str(value).strip()[:-1]) / 100 if is_share else _number(value)
        if not 0 < size < math.inf:
            remedy = "use a number above 0, or a share of the mean such as 1%."
            raise ScenarioError(f"{option} = {shown(value)}: {remedy}")
        return cls(size, is_share)

    def around(self, mean: float) -> float:
        """The amount, for a metric with this mean."""
        return self.size * abs(mean) if self.is_share else self.size


def whole_option(name: str, value: Any, low: int, high: float = math.inf) -> int:
    """Check that an option is a whole number within limits."""
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not whole or not low <= value <= high:
        limits = "" if low < 0 else f" from {low}" + (f" to {high:,}" if high < math.inf else " up")
        raise ScenarioError(f"{name} = {shown(value)}: use a whole number{limits}.")
    return int(value)


def number_option(option: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    """Check that an option is a number strictly between two limits."""
    if not low < (number := _number(value)) < high:
        wanted = f"a number between {low:g} and {high:g}" if high < math.inf else "a finite number"
        raise ScenarioError(f"{option} = {shown(value)}: use {wanted}.")
    return number


def _number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | str):
        return math.nan
    try:
        return float(value)
    except (ValueError, OverflowError):
        return math.nan

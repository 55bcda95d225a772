"""Continuous distributions between a lowest and a highest value."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Floats
from .base import Distribution, require_positive, require_range


class _Bounded(Distribution):
    low: float
    high: float

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def _width(self) -> float:
        return self.high - self.low


@dataclass(frozen=True)
class Uniform(_Bounded):
    """Equally likely anywhere from `low` to `high`."""

    low: float
    high: float

    def __post_init__(self) -> None:
        require_range(self.low, self.high)

    def _at_least(self, x: Floats) -> Any:
        return (self.high - x) / self._width

    def _pdf(self, x: Floats) -> Any:
        return 1 / self._width

    def _quantile(self, probability: Floats) -> Any:
        return self.low + probability * self._width

    def _excess(self, x: Floats) -> Any:
        return (self.high - x) ** 2 / (2 * self._width)


@dataclass(frozen=True)
class Beta(_Bounded):
    """The beta distribution with shapes `a` and `b`, stretched from `low` to `high`."""

    a: float
    b: float
    low: float = 0.0
    high: float = 1.0

    def __post_init__(self) -> None:
        require_positive(a=self.a, b=self.b)
        require_range(self.low, self.high)

    def _at_least(self, x: Floats) -> Any:
        return special.betainc(self.b, self.a, (self.high - x) / self._width)

    def _pdf(self, x: Floats) -> Any:
        share = (x - self.low) / self._width
        log_shape = special.xlogy(self.a - 1, share) + special.xlog1py(self.b - 1, -share)
        return np.exp(log_shape - special.betaln(self.a, self.b)) / self._width

    def _quantile(self, probability: Floats) -> Any:
        return self.low + self._width * special.betaincinv(self.a, self.b, probability)

    def _excess(self, x: Floats) -> Any:
        rest = (self.high - x) / self._width
        above = self.a / (self.a + self.b) * special.betainc(self.b, self.a + 1, rest)
        return self._width * above - (x - self.low) * self._at_least(x)


@dataclass(frozen=True)
class Triangular(_Bounded):
    """A density that rises in a line from `low` to `mode`, and falls in a line to `high`."""

    low: float
    mode: float
    high: float

    def __post_init__(self) -> None:
        require_range(self.low, self.high)
        if not self.low <= self.mode <= self.high:
            raise ValueError(f"mode is {self.mode:g}; put it between low and high")

    @property
    def kinks(self) -> tuple[float, ...]:
        """The mode, unless it is at an end."""
        return (self.mode,) if self.low < self.mode < self.high else ()

    def _by_side(self, x: Floats, power: int) -> tuple[Any, Any, Any]:
        """Whether x is on the rising side, and each side's (distance to its end)^power / area."""
        rising = (x - self.low) ** power / (self._width * (self.mode - self.low))
        falling = (self.high - x) ** power / (self._width * (self.high - self.mode))
        return (x < self.mode) | (self.mode == self.high), rising, falling

    def _at_least(self, x: Floats) -> Any:
        on_rise, rising, falling = self._by_side(x, 2)
        return np.where(on_rise, 1 - rising, falling)

    def _pdf(self, x: Floats) -> Any:
        return 2 * np.where(*self._by_side(x, 1))

    def _quantile(self, probability: Floats) -> Any:
        rising = self.low + np.sqrt(probability * self._width * (self.mode - self.low))
        falling = self.high - np.sqrt((1 - probability) * self._width * (self.high - self.mode))
        return np.where(probability * self._width < self.mode - self.low, rising, falling)

    def _excess(self, x: Floats) -> Any:
        on_rise, rising, falling = self._by_side(x, 3)
        mean = (self.low + self.mode + self.high) / 3
        return np.where(on_rise, mean - x + rising / 3, falling / 3)

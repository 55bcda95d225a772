"""Distributions over a list of equally likely values."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from .base import Distribution


class _Discrete(Distribution):
    @property
    @abstractmethod
    def atoms(self) -> Floats: ...

    @property
    def support(self) -> tuple[float, float]:
        return float(self.atoms[0]), float(self.atoms[-1])

    @property
    def expectation(self) -> float:
        return float(self.atoms.mean())

    def at_least(self, x: ArrayLike) -> Floats:
        return np.asarray(self._at_least(np.asarray(x, dtype=np.float64)))

    def cdf(self, x: ArrayLike) -> Floats:
        at_most = np.searchsorted(self.atoms, np.asarray(x, dtype=np.float64), side="right")
        return np.asarray(at_most / self.atoms.size)

    def _at_least(self, x: Floats) -> Any:
        return 1 - np.searchsorted(self.atoms, x) / self.atoms.size

    def _pdf(self, x: Floats) -> Any:
        return 0.0

    def _quantile(self, probability: Floats) -> Any:
        rank = np.ceil(probability * self.atoms.size).astype(np.int64) - 1
        return self.atoms[np.clip(rank, 0, self.atoms.size - 1)]

    def _excess(self, x: Floats) -> Any:
        sums_from = np.cumsum(self.atoms[::-1])[::-1]
        return sums_from[np.searchsorted(self.atoms, x)] / self.atoms.size - x * self._at_least(x)


@dataclass(frozen=True)
class Constant(_Discrete):
    """Always `value`."""

    value: float

    @cached_property
    def atoms(self) -> Floats:
        """The one value."""
        return np.array([self.value], dtype=np.float64)


@dataclass(frozen=True)
class Empirical(_Discrete):
    """Each of `values` with the same chance."""

    values: tuple[float, ...]

    def __post_init__(self) -> None:
        if not self.values:
            raise ValueError("values is empty; list at least one number")

    @cached_property
    def atoms(self) -> Floats:
        """The values in rising order, repeats included."""
        return np.sort(np.array(self.values, dtype=np.float64))

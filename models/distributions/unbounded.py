"""Continuous distributions with an unbounded tail."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Floats
from .base import Distribution, require_positive, require_range


def normal_density(z: Any) -> Any:
    """The standard normal density φ(z)."""
    return np.exp(-z * z / 2) / math.sqrt(2 * math.pi)


def _normal_mass(low: Any, high: Any) -> Any:
    """Φ(high) - Φ(low), taken in the lower tail, where it keeps its precision."""
    side = np.where(low > 0, -1.0, 1.0)
    return side * (special.ndtr(side * high) - special.ndtr(side * low))


@dataclass(frozen=True)
class Normal(Distribution):
    """The normal distribution, cut at `low` and `high`; `mean` and `sd` are those before that."""

    mean: float
    sd: float
    low: float = -math.inf
    high: float = math.inf

    def __post_init__(self) -> None:
        require_positive(sd=self.sd)
        require_range(self.low, self.high)
        if not self._mass > 1e-200:
            raise ValueError("low and high leave none of the distribution; move them to the mean")

    @property
    def support(self) -> tuple[float, float]:
        """From `low` to `high`."""
        return self.low, self.high

    @property
    def expectation(self) -> float:
        """The mean after the cut."""
        shift = normal_density(self._score(self.low)) - normal_density(self._score(self.high))
        return float(self.mean + self.sd * shift / self._mass)

    @cached_property
    def _mass(self) -> float:
        return float(_normal_mass(self._score(self.low), self._score(self.high)))

    def _score(self, x: Any) -> Any:
        return (x - self.mean) / self.sd

    def _at_least(self, x: Floats) -> Any:
        return _normal_mass(self._score(x), self._score(self.high)) / self._mass

    def _pdf(self, x: Floats) -> Any:
        return normal_density(self._score(x)) / (self.sd * self._mass)

    def _quantile(self, probability: Floats) -> Any:
        below = special.ndtr(self._score(self.low)) + probability * self._mass
        above = special.ndtr(-self._score(self.high)) + (1 - probability) * self._mass
        score = np.where(below < above, special.ndtri(below), -special.ndtri(above))
        return self.mean + self.sd * score

    def _excess(self, x: Floats) -> Any:
        spread = normal_density(self._score(x)) - normal_density(self._score(self.high))
        return self.sd * spread / self._mass + (self.mean - x) * self._at_least(x)


@dataclass(frozen=True)
class Logistic(Distribution):
    """The logistic distribution."""

    mean: float
    scale: float

    def __post_init__(self) -> None:
        require_positive(scale=self.scale)

    @property
    def support(self) -> tuple[float, float]:
        """The whole line."""
        return -math.inf, math.inf

    @property
    def expectation(self) -> float:
        """The parameter `mean`."""
        return self.mean

    def _at_least(self, x: Floats) -> Any:
        return special.expit((self.mean - x) / self.scale)

    def _pdf(self, x: Floats) -> Any:
        return self._at_least(x) * special.expit((x - self.mean) / self.scale) / self.scale

    def _quantile(self, probability: Floats) -> Any:
        return self.mean + self.scale * special.logit(probability)

    def _excess(self, x: Floats) -> Any:
        return self.scale * np.logaddexp(0.0, (self.mean - x) / self.scale)


class _Positive(Distribution):
    """A distribution from 0 up, all of whose parameters are positive."""

    def __post_init__(self) -> None:
        require_positive(**vars(self))

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf


@dataclass(frozen=True)
class Exponential(_Positive):
    """The exponential distribution."""

    mean: float

    def _at_least(self, x: Floats) -> Any:
        return np.exp(-x / self.mean)

    def _pdf(self, x: Floats) -> Any:
        return self._at_least(x) / self.mean

    def _quantile(self, probability: Floats) -> Any:
        return -self.mean * np.log1p(-probability)

    def _excess(self, x: Floats) -> Any:
        return self.mean * self._at_least(x)


@dataclass(frozen=True)
class Lognormal(_Positive):
    """The lognormal distribution; `mean` and `sd` are those of the number, not of its logarithm."""

    mean: float
    sd: float

    @property
    def _log_sd(self) -> float:
        return math.sqrt(math.log1p((self.sd / self.mean) ** 2))

    def _score(self, x: Floats) -> Any:
        return np.log(x / self.mean) / self._log_sd + self._log_sd / 2

    def _at_least(self, x: Floats) -> Any:
        return special.ndtr(-self._score(x))

    def _pdf(self, x: Floats) -> Any:
        return np.where(x > 0, normal_density(self._score(x)) / (x * self._log_sd), 0.0)

    def _quantile(self, probability: Floats) -> Any:
        return self.mean * np.exp(self._log_sd * (special.ndtri(probability) - self._log_sd / 2))

    def _excess(self, x: Floats) -> Any:
        return self.mean * special.ndtr(self._log_sd - self._score(x)) - x * self._at_least(x)


@dataclass(frozen=True)
class Gamma(_Positive):
    """The gamma distribution, by its mean and standard deviation."""

    mean: float
    sd: float

    @property
    def _shape(self) -> float:
        return (self.mean / self.sd) ** 2

    @property
    def _scale(self) -> float:
        return self.sd**2 / self.mean

    def _at_least(self, x: Floats) -> Any:
        return special.gammaincc(self._shape, x / self._scale)

    def _pdf(self, x: Floats) -> Any:
        log_shape = special.xlogy(self._shape - 1, x / self._scale) - x / self._scale
        return np.exp(log_shape - special.gammaln(self._shape)) / self._scale

    def _quantile(self, probability: Floats) -> Any:
        return self._scale * special.gammaincinv(self._shape, probability)

    def _excess(self, x: Floats) -> Any:
        above = self.mean * special.gammaincc(self._shape + 1, x / self._scale)
        return above - x * self._at_least(x)


@dataclass(frozen=True)
class Weibull(_Positive):
    """The Weibull distribution."""

    shape: float
    scale: float

    def _at_least(self, x: Floats) -> Any:
        return np.exp(-((x / self.scale) ** self.shape))

    def _pdf(self, x: Floats) -> Any:
        return self.shape / self.scale * (x / self.scale) ** (self.shape - 1) * self._at_least(x)

    def _quantile(self, probability: Floats) -> Any:
        return self.scale * (-np.log1p(-probability)) ** (1 / self.shape)

    def _excess(self, x: Floats) -> Any:
        mean = self.scale * special.gamma(1 + 1 / self.shape)
        return mean * special.gammaincc(1 / self.shape, (x / self.scale) ** self.shape)

"""Demand as the ordering planners take it: a mean and a variance, independent between periods."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import Floats
from .records import Records

_POISSON = 1e-6
"""A variance that is within this share of the mean counts as equal to it."""


class Forecast(NamedTuple):
    """By period and item, over the whole horizon."""

    mean: Floats
    variance: Floats

    def window(self, passed: int, periods: int) -> Floats:
        """The means and variances of the next periods, in one layout for compiled loops."""
        return np.array([each[passed : passed + periods] for each in self], order="C")


@dataclass(frozen=True)
class FittedCount:
    """The binomial, Poisson or negative binomial count with these moments, which broadcast."""

    mean: Floats
    variance: Floats

    def cdf(self, units: ArrayLike) -> Floats:
        """P(D ≤ units), for whole `units` of any sign."""
        whole, mean, ratio = np.broadcast_arrays(units, self.mean, self._dispersion)
        chance = np.asarray(whole >= 0, dtype=np.float64)
        live = (whole >= 0) & (mean > 0)
        over, under = live & (ratio > 1 + _POISSON), live & (ratio < 1 - _POISSON)
        plain = live & ~over & ~under
        chance[plain] = special.pdtr(whole[plain], mean[plain])
        size = mean[over] / (ratio[over] - 1)
        chance[over] = special.betainc(size, whole[over] + 1, 1 / ratio[over])
        trials = _trials(mean[under], ratio[under])
        failures, failing = trials - whole[under], np.maximum(1 - mean[under] / trials, 0.0)
        within = special.betainc(np.maximum(failures, 1), whole[under] + 1, failing)
        chance[under] = np.where(failures > 0, within, 1.0)
        return chance

    def excess(self, stock: Floats) -> Floats:
        """E max(D - y, 0) = E[D] P(others ≥ y) - y P(D > y), for a whole stock y.

        `others` is the size-biased count less one, which is of the same family.
        """
        ratio = self._dispersion
        under = ratio < 1 - _POISSON
        trials = _trials(self.mean, np.where(under, ratio, 0.0))
        ratio = np.where(under, np.maximum(1 - self.mean / trials, 0.0), ratio)
        mean = np.maximum(self.mean + (ratio - 1) * (abs(ratio - 1) > _POISSON), 0.0)
        beyond = 1 - FittedCount(mean, mean * ratio).cdf(stock - 1)
        return np.asarray(np.maximum(self.mean * beyond - stock * (1 - self.cdf(stock)), 0.0))

    def sample(self, rng: np.random.Generator, rows: int) -> Floats:
        """Independent draws, by row and item."""
        mean, ratio = self.mean, self._dispersion
        rate = np.tile(mean, (rows, 1))
        over, under = (ratio > 1 + _POISSON) & (mean > 0), (ratio < 1 - _POISSON) & (mean > 0)
        if over.any():
            rate[:, over] = rng.gamma(rate[:, over] / (ratio[over] - 1), ratio[over] - 1)
        draws = rng.poisson(rate).astype(np.float64)
        if under.any():
            trials = _trials(mean[under], ratio[under])
            chance = np.minimum(rate[:, under] / trials, 1.0)
            draws[:, under] = rng.binomial(trials.astype(np.int64), chance)
        return draws

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """Whole numbers between which all but about a millionth of it lies."""
        sd, tail = np.sqrt(self.variance), 12 * np.maximum(self._dispersion - 0.5, 0.0)
        return np.floor(np.maximum(self.mean - 6 * sd, 0.0)), np.ceil(self.mean + 6 * sd + tail)

    @property
    def _dispersion(self) -> Floats:
        return np.asarray(self.variance / np.maximum(self.mean, 1e-300))


def demand_over(items: Records, periods: ArrayLike) -> FittedCount:
    """Each item's demand in so many average periods."""
    return FittedCount(items["mean"] * periods, items["variance"] * periods)


def _trials(mean: Floats, dispersion: Floats) -> Floats:
    return np.asarray(np.maximum(np.round(mean / (1 - dispersion)), np.ceil(mean - 1e-9)).clip(1))


def yield_shares(rng: np.random.Generator, mean: Floats, sd: Floats, rows: int) -> Floats:
    """Beta draws with these moments, by row and item. At the widest they are all or nothing."""
    shares, varies = np.tile(mean, (rows, 1)), (sd > 1e-9) & (mean < 1)
    mean = shares[:, varies]
    size = np.maximum(mean * (1 - mean) / sd[varies] ** 2 - 1, 0.01)
    shares[:, varies] = rng.beta(mean * size, (1 - mean) * size)
    return shares

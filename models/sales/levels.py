"""A level that follows recent periods.

A level is units over exposure, which is what would have sold at a level of 1. A period off the
shelf has no exposure, and so leaves the level alone. Each of several half-lives gives such a ratio
of discounted sums, and the level is the blend of them that forecast the history best (stacking:
Breiman, Machine Learning 24, 1996). Weight on both a short and a long one is mean reversion.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from ..arrays import Floats, Ints
from .sums import discounted, ratio

HALF_LIVES = (1.5, 4.0, 10.0, 26.0, np.inf)
_MOST_CELLS = 200_000
"""Settings are chosen on evenly spaced series, with about this many periods among them."""
_EVEN_BLEND = 0.25
"""The pull toward equal weights, in independent forecasts. It matters only where they are few."""


@dataclass(frozen=True)
class LevelEvidence:
    """The evidence on some levels."""

    units: Floats
    exposure: Floats
    prior: Floats
    """By row: its level before any sale is seen."""
    prior_weight: Floats
    """By row: the exposure that the prior is worth. It fades as the data do."""

    def only(self, rows: Ints) -> "LevelEvidence":
        """Some of the rows."""
        return LevelEvidence(*(each[rows] for each in vars(self).values()))

    def sample(self) -> Ints:
        """As many rows as it takes to choose settings."""
        rows, periods = self.units.shape
        return np.linspace(0, rows - 1, min(rows, _MOST_CELLS // periods + 1)).astype(np.int64)

    def path(self, blend: Floats) -> Floats:
        """The level as it stood after each period."""
        used = zip(blend, HALF_LIVES, strict=True)
        return np.asarray(sum(share * self._path(each) for share, each in used if share))

    def last(self, blend: Floats) -> Floats:
        """The level after the last period."""
        weights = _weights(self.units.shape[1])
        units = self.units @ weights + np.outer(self.prior * self.prior_weight, weights.mean(0))
        exposure = self.exposure @ weights + np.outer(self.prior_weight, weights.mean(0))
        return np.asarray(ratio(units, exposure) @ blend)

    def effective_exposure(self, blend: Floats) -> Floats:
        """After each period: the exposure whose plain mean would be as precise as the level."""
        periods = np.arange(1, self.units.shape[1] + 1)
        plain = self.exposure.cumsum(axis=1) + self.prior_weight[:, None]
        # Σ w² of the blended weights over a full history, from the sums of geometric series.
        rate = np.log(2) / np.minimum(HALF_LIVES, 1e9)
        both = rate[:, None] + rate
        shares = blend / (np.expm1(-np.outer(periods, rate)) / np.expm1(-rate))
        products = np.expm1(-periods[:, None, None] * both) / np.expm1(-both)
        squares = np.einsum("ti,tij,tj->t", shares, products, shares)
        return np.asarray(np.minimum(plain, _when_open(self.exposure) / squares + plain / periods))

    def best_blend(self, horizon: int) -> Floats:
        """The weights of `HALF_LIVES` that best forecast `horizon` periods in the past."""
        few, count = self.only(self.sample()), len(HALF_LIVES)
        paths = np.array([few._path(each) for each in HALF_LIVES])
        units, exposure = _ahead(few.units, horizon), _ahead(few.exposure, horizon)
        is_known = few.exposure.cumsum(axis=1) > 0
        scale = paths.mean(axis=0) + ratio(few.units.sum(1), few.exposure.sum(1))[:, None]
        weight = ratio(exposure * is_known, scale)
        errors = ((paths - ratio(units, exposure)) * np.sqrt(weight)).reshape(count, -1)
        squares = errors @ errors.T
        if not squares.any():
            return np.full(count, 1 / count)
        forecasts = max(np.count_nonzero(weight) / horizon, 1.0)
        squares = squares / squares.diagonal().min().clip(1e-12 * squares.max())
        squares += (_EVEN_BLEND / forecasts + 1e-9) * np.eye(count)
        # The least of b'Sb with b ≥ 0 and Σb = 1 is that of b'Sb + (Σb - 1)², rescaled.
        rows = np.vstack([np.linalg.cholesky(squares).T, np.ones(count)])
        blend = nnls(rows, np.append(np.zeros(count), 1.0))[0]
        return np.asarray(blend / blend.sum())

    def _path(self, half_life: float) -> Floats:
        ones = np.ones((1, self.units.shape[1]))
        weight = self.prior_weight[:, None] * discounted(ones, half_life) / ones.cumsum()
        units = discounted(self.units, half_life) + weight * self.prior[:, None]
        return ratio(units, discounted(self.exposure, half_life) + weight)


def _weights(periods: int) -> Floats:
    return np.asarray(0.5 ** np.divide.outer(np.arange(periods)[::-1], HALF_LIVES))


def _when_open(exposure: Floats) -> Floats:
    return ratio(exposure.sum(axis=1), np.count_nonzero(exposure, axis=1))[:, None]


def _ahead(values: Floats, horizon: int) -> Floats:
    """The sum over the periods that follow each."""
    sums, periods = values.cumsum(axis=1), values.shape[1]
    return np.asarray(sums[:, np.minimum(np.arange(periods) + horizon, periods - 1)] - sums)


def since_launch(units: Floats, exposure: Floats) -> Floats:
    """The exposure without the periods before a first sale, where chance cannot explain them."""
    launched = units.cumsum(axis=1) > 0
    chance = ratio((units > 0).sum(axis=1), (launched * exposure).sum(axis=1))
    is_new = chance * (~launched * exposure).sum(axis=1) > 5  # a run rarer than e^-5
    return np.asarray(exposure * (launched | ~is_new[:, None]))

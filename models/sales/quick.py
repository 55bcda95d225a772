"""A forecast that fits no slopes, and is quick enough to make again in every period."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from ..arrays import Floats
from .levels import LevelEvidence, since_launch
from .seasons import Cycles, common_index, season_of, seasonal_factors
from .sums import ratio

_PRIOR_UNITS = 0.5  # Jeffreys' prior, so that a series that never sold still might
_RECENT = 52
_POWERS = (1.0, 1.5, 2.0)


class QuickForecast(NamedTuple):
    """By series and period ahead."""

    mean: Floats
    variance: Floats
    """Of that period's demand around `mean`, the error of the level included."""
    total_variance: Floats
    """Of the demand up to and including that period. Errors persist, so it exceeds their sum."""


class Lifts(NamedTuple):
    """By series and period: the factor by which prices and promotions move sales."""

    actual: Floats
    """In the past."""
    foreseen: Floats
    """As it is expected beforehand, in the past and in the periods to forecast."""


def quick_forecast(
    units: Floats,
    available: Floats,
    horizon: int,
    cycles: Cycles = (),
    lifts: Lifts | None = None,
    length: int | None = None,
) -> QuickForecast:
    """Forecast each series by pooled seasons and its own level, with settings from its own past.

    Args:
        units: What sold, by series and period.
        available: The share of each period on the shelf; 0 where the period is missing.
        horizon: The number of periods to forecast.
        cycles: The places of the periods in each seasonal cycle, those to forecast included.
        lifts: The effects of prices and promotions, if there are any.
        length: To forecast more periods than `horizon`, each as if it lay no further ahead.
    """
    periods, ahead = units.shape[1], np.minimum(np.arange(length or horizon), horizon - 1)
    units = np.where(available > 0, units, 0.0)
    on_shelf = since_launch(units, available)
    exposure = on_shelf * (lifts.actual if lifts else 1.0)
    factors = seasonal_factors(*common_index(units, exposure), cycles)
    season = season_of(factors, cycles, periods + len(ahead))
    exposure *= season[:periods]
    prior = (units.sum(axis=1) + _PRIOR_UNITS) / (exposure.sum(axis=1) + 1)
    levels = LevelEvidence(
        units, exposure, np.minimum(prior, _PRIOR_UNITS), np.full(len(units), 0.05)
    )
    blend = levels.best_blend(horizon)
    foreseen = np.broadcast_to(
        season * lifts.foreseen if lifts else season, (len(units), len(season))
    )
    mean, few = levels.last(blend)[:, None] * foreseen[:, periods:], levels.sample()
    expected = on_shelf[few] * foreseen[few, :periods]
    each, total = _variance_terms(levels.only(few), blend, expected, horizon)
    return QuickForecast(
        mean, _variance(mean, each[ahead]), _variance(mean.cumsum(axis=1), total[ahead])
    )


def _variance(mean: Floats, terms: Floats) -> Floats:
    powers = (own * mean**power for own, power in zip(terms.T, _POWERS, strict=True))
    return np.asarray(np.maximum(sum(powers), mean))


def _variance_terms(
    levels: LevelEvidence, blend: Floats, exposure: Floats, horizon: int
) -> tuple[Floats, Floats]:
    """By period ahead: the terms of the variance of past errors, for that period and up to it."""
    units = levels.units
    level = levels.path(blend) * (units.cumsum(axis=1) > 0)
    each, total = np.zeros((2, horizon, len(_POWERS)))
    origins = np.arange(units.shape[1] - 1)[-_RECENT - horizon :]
    sold, expected = np.zeros((2, len(units), len(origins)))
    for ahead in range(horizon):
        if (origins := origins[origins + ahead + 1 < units.shape[1]]).size == 0:
            each[ahead], total[ahead] = each[ahead - 1], total[ahead - 1]
            continue
        now, mean = (
            units[:, origins + ahead + 1],
            level[:, origins] * exposure[:, origins + ahead + 1],
        )
        sold, expected = sold[:, : len(origins)] + now, expected[:, : len(origins)] + mean
        each[ahead], total[ahead] = _fitted_terms(now, mean), _fitted_terms(sold, expected)
    return each, total


def _fitted_terms(units: Floats, mean: Floats) -> Floats:
    """The a, b, c ≥ 0 with which a m + b m^1.5 + c m² best fits the squared errors."""
    units, mean = units[mean > 0], mean[mean > 0]
    if not len(mean):
        return np.zeros(len(_POWERS))
    weight = ratio(1.0, (1 + mean) ** 1.5)
    design = np.power.outer(mean, _POWERS) * weight[:, None]
    return np.asarray(nnls(design, weight * (units - mean) ** 2)[0])

"""Forecasts that are made anew in each period, from the periods before it alone."""

from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats, Ints
from .grid import SalesGrid
from .levels import since_launch
from .nest import Response
from .quick import Lifts, QuickForecast, quick_forecast
from .seasons import common_index, season_of, seasonal_factors
from .slopes import estimate_response
from .sums import ratio

_REFIT_EVERY = 4
"""Slopes are slow to fit, and slow to change. They use a multiple of so many periods."""
_FEWEST_PERIODS, _MOST_PERIODS, _MOST_CELLS = 26, 156, 500_000
_REGULAR, _RECENT = 13, 52


class RollingForecaster:
    """A forecast depends on nothing from its own period on, and on no earlier call.

    Args:
        grid: The whole history. Its attributes are as recorded: log price and then each feature,
            with NaN where there is none. Its cycles reach as far as any forecast.
        absence: A series that has been off the shelf for so many periods is no longer carried.
        planned: The attributes that a calendar states, as far as any forecast, and NaN elsewhere.
    """

    def __init__(self, grid: SalesGrid, absence: int, planned: Floats | None = None) -> None:
        self._grid, self._absence, self._planned = grid, absence, planned
        self._fitted: dict[tuple[int, int], Response] = {}
        self.uses_attributes = False
        """Whether prices or features have played a part in any forecast so far."""

    def is_carried(self, now: int) -> Bools:
        """Which series were on the shelf of late."""
        return np.asarray(self._grid.available[:, max(now - self._absence, 0) : now].any(axis=1))

    def forecast(self, now: int, horizon: int, length: int | None = None) -> QuickForecast:
        """The periods from `now`, as `quick_forecast` has them. What is not carried sells 0."""
        grid, length = self._grid, length or horizon
        known = np.flatnonzero(grid.available[:, :now].any(axis=1))
        found = np.zeros((3, len(grid.units), length))
        if len(known):
            units, available = grid.units[known, :now], grid.available[known, :now]
            lifts = self._lifts(known, now, length)
            found[:, known] = quick_forecast(units, available, horizon, grid.cycles, lifts, length)
        return QuickForecast(*found * self.is_carried(now)[:, None])

    def shared_variance(self, now: int) -> float:
        """The relative variance of the shock that all series share in a period."""
        past = self._grid.before(now)
        index, evidence = common_index(past.units, since_launch(past.units, past.available))
        season = season_of(seasonal_factors(index, evidence, past.cycles), past.cycles, now)
        is_seen = (evidence > 0) & (index > 0)
        steps = np.diff(np.log(index[is_seen] / season[is_seen]))[-_RECENT:]
        return float(np.expm1(ratio(steps @ steps, 2 * len(steps))))

    def _lifts(self, known: Ints, now: int, length: int) -> Lifts | None:
        """What prices and features did to sales, and what could have been expected of them."""
        fitted = now - now % _REFIT_EVERY
        if not (fitted and _varies(self._grid, fitted)):
            return None
        self.uses_attributes = True
        if (key := (fitted, len(known))) not in self._fitted:
            span = int(np.clip(_MOST_CELLS / len(known), _FEWEST_PERIODS, _MOST_PERIODS))
            if not (window := self._part(known, max(fitted - span, 0), fitted)).units.any():
                return None
            self._fitted[key] = estimate_response(_centred(window, fitted))[0].response
        grid = self._part(known, 0, now)
        base = ratio(grid.units.sum(axis=1), grid.available.sum(axis=1))[:, None]
        if self._planned is not None:
            grid = _continued(
                grid, self._planned[:, known, now : now + length], self.is_carried(now)[known]
            )
        factor = self._fitted[key].at(_centred(grid, now), base).factor
        lift = ratio(factor, grid.available, 1.0)
        if self._planned is not None:
            return Lifts(lift[:, :now], lift)
        usual = ratio(factor[:, -_RECENT:].sum(1), grid.available[:, -_RECENT:].sum(1), 1.0)
        return Lifts(lift, np.broadcast_to(usual[:, None], (len(known), now + length)))

    def _part(self, series: Ints, first: int, end: int) -> SalesGrid:
        grid = self._grid
        store, product = (
            np.unique(each[series], return_inverse=True)[1] for each in (grid.store, grid.product)
        )
        units = grid.units[series, first:end]
        return SalesGrid(
            store,
            product,
            units,
            since_launch(units, grid.available[series, first:end]),
            grid.attributes[:, series, first:end],
            [cycle._replace(places=cycle.places[first:end]) for cycle in grid.cycles],
        )


def _varies(grid: SalesGrid, periods: int) -> bool:
    """Whether any attribute has moved within a series."""
    values = grid.attributes[..., :periods]
    return bool((np.fmax.reduce(values, axis=2) - np.fmin.reduce(values, axis=2) > 1e-6).any())


def _centred(grid: SalesGrid, periods: int) -> SalesGrid:
    """With each attribute less its mean over the series' first periods, and 0 where unknown."""
    past = grid.attributes[..., :periods]
    mean = ratio(np.nansum(past, axis=2), np.isfinite(past).sum(axis=2), np.nan)
    return replace(grid, attributes=np.nan_to_num(grid.attributes - mean[..., None]))


def _continued(grid: SalesGrid, planned: Floats, is_carried: Bools) -> SalesGrid:
    """With the planned periods. What they leave open is the median of the last values on record."""
    latest = np.argsort(np.isfinite(grid.attributes), axis=2, kind="stable")[..., -_REGULAR:]
    ordered = np.sort(np.take_along_axis(grid.attributes, latest, axis=2))
    middle = np.isfinite(ordered).sum(axis=2, keepdims=True) // 2
    coming = np.where(np.isnan(planned), np.take_along_axis(ordered, middle, axis=2), planned)
    on_shelf = is_carried[:, None] * np.ones(planned.shape[2])
    return replace(
        grid,
        units=np.hstack([grid.units, 0 * on_shelf]),
        available=np.hstack([grid.available, on_shelf]),
        attributes=np.concatenate([grid.attributes, coming], axis=2),
    )

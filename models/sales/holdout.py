"""A backtest: the model, fitted without the last periods, against what sold in them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats
from ..groups import Groups
from ..nested_logit.shares import Nests
from .grid import SalesGrid
from .lognormal_counts import quantile
from .model import Future, SalesModel, fit_sales
from .sums import ratio

NAIVE_PERIODS = 13
_MOST_PERIODS = 13
_LEAST_HISTORY = 4
_MOST_DRAWN = 2_000_000


class Band(NamedTuple):
    """A forecast's mean, and its 5th and 95th percentiles."""

    mean: Floats
    low: Floats
    high: Floats


class Accuracy(NamedTuple):
    """How well forecasts did."""

    wape: float
    """Σ |units - mean| / Σ units."""
    bias: float
    """Σ mean / Σ units - 1."""
    coverage: float
    """The share of rows within the band."""
    score: float
    """The band's mean width plus 20 times the mean miss, over mean units (Winkler, 1972)."""

    @classmethod
    def of(cls, units: Floats, band: Band) -> "Accuracy":
        """Of some rows, of which at least one sold."""
        miss = np.maximum(band.low - units, 0) + np.maximum(units - band.high, 0)
        total = float(units.sum())
        return cls(
            float(abs(units - band.mean).sum()) / total,
            float(band.mean.sum()) / total - 1,
            float(np.mean(miss == 0)),
            float((band.high - band.low + 20 * miss).sum()) / total,
        )


@dataclass(frozen=True)
class Holdout:
    """Arrays are by series and held-out period."""

    model: SalesModel
    future: Future
    units: Floats
    is_scored: Bools
    """Whether the series was on the shelf, and had been before."""
    naive: Band
    """Each series' mean over its last periods, and the percentiles of its whole history."""

    @cached_property
    def band(self) -> Band:
        """The model's forecast."""
        mean, variance = self.model.forecast(self.future)
        return Band(mean, quantile(mean, variance, 0.05), quantile(mean, variance, 0.95))

    def accuracy(self, band: Band) -> Accuracy:
        """Over all scored rows."""
        return Accuracy.of(self.units[self.is_scored], Band(*(x[self.is_scored] for x in band)))

    def totals(self, groups: Groups) -> tuple[Floats, Band]:
        """By group and period: what sold, and its forecast. Shared shocks widen a total's band."""
        rng, ends = np.random.default_rng(0), []
        for period in range(self.units.shape[1]):
            rates = groups.sum(self._rates(period, rng) * self.is_scored[:, period, None])
            ends.append(np.quantile(rng.poisson(rates), [0.05, 0.95], axis=1))
        sold, mean = (groups.sum(each * self.is_scored) for each in (self.units, self.band.mean))
        return sold, Band(mean, *np.stack(ends, axis=2))

    def _rates(self, period: int, rng: np.random.Generator) -> Floats:
        """By series and draw of all shocks."""
        model, ahead = self.model, int(self.future.ahead[period])
        draws = int(np.clip(_MOST_DRAWN / len(model.store), 100, 1000))
        lift, series = self._lift[period], np.arange(len(model.store))
        drawn = []
        for shock, by in zip(
            model.shocks, (0 * series, model.store, model.product, series), strict=True
        ):
            variance = shock.variance(ahead, lift)[:, None]
            drawn.append(
                np.sqrt(variance) * rng.standard_normal((by.max() + 1, draws))[by] - variance / 2
            )
        outside = np.zeros((len(model.arrivals), draws))
        outside[model.store] = model.no_purchase_utility - drawn[0] - drawn[1]
        nests = Nests.of(model.store, 0 * series, model.estimate.response.nest_coefficient)
        shares = nests.shares(self._utility[period, :, None] + drawn[2] + drawn[3], outside)
        return np.asarray(
            shares * model.arrivals[model.store, None] * model.season(self.future)[period]
        )

    @cached_property
    def _lift(self) -> Floats:
        return self.model.lift(self.future)

    @cached_property
    def _utility(self) -> Floats:
        return self.model.utility(self.future)


def hold_out(grid: SalesGrid) -> Holdout | None:
    """The last quarter of the periods, 13 at most. None if either part would be too small."""
    count = min(grid.periods // 4, _MOST_PERIODS)
    split = grid.periods - count
    past, available = grid.before(split), grid.available[:, split:]
    is_scored = (available > 0) & (past.available.sum(axis=1) > 0)[:, None]
    units = grid.units[:, split:]
    if split < _LEAST_HISTORY or not past.units.any() or not units[is_scored].any():
        return None
    cycles = [cycle._replace(places=cycle.places[split:]) for cycle in grid.cycles]
    future = Future(grid.attributes[..., split:], available, np.arange(count) + 1, cycles)
    return Holdout(fit_sales(past), future, units, is_scored, _naive(past, available))


def _naive(past: SalesGrid, available: Floats) -> Band:
    is_seen = past.available > 0
    is_recent = is_seen[:, ::-1].cumsum(axis=1)[:, ::-1] <= NAIVE_PERIODS
    mean = ratio((past.units * is_recent).sum(axis=1), (past.available * is_recent).sum(axis=1))
    ordered, last = np.sort(np.where(is_seen, past.units, np.inf)), is_seen.sum(axis=1).clip(1) - 1
    low, high = (ordered[np.arange(len(last)), np.rint(x * last).astype(int)] for x in (0.05, 0.95))
    every = np.ones_like(available)
    return Band(mean[:, None] * available, low[:, None] * every, high[:, None] * every)

"""The fitted model: what each store's customers are like after the last period."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..groups import Groups
from ..nested_logit.shares import Moments, share_moments
from ..nested_logit.shocks import Shocks, mean_lift
from .grid import SalesGrid
from .levels import since_launch
from .seasons import Cycles, common_index, season_of, seasonal_factors
from .slopes import ResponseEstimate, estimate_response
from .sums import ratio
from .tracking import track
from .variances import MOST_LIFT_VARIANCE, fit_shocks

_NEW_LISTING_VARIANCE = 0.3


class Future(NamedTuple):
    """Some periods, with arrays as in a `SalesGrid`."""

    attributes: Floats
    available: Floats
    ahead: Ints
    """By period: how far it lies after the history, from 1."""
    cycles: Cycles


@dataclass(frozen=True)
class SalesModel:
    """A nested logit for each store. `store`, `product`, `appeal` and `shocks` are by series."""

    store: Ints
    product: Ints
    estimate: ResponseEstimate
    appeal: Floats
    """Utility at the usual price and features."""
    arrivals: Floats
    """By store: its customers in a period, before the season."""
    seasons: list[Floats]
    shocks: Shocks

    @property
    def no_purchase_utility(self) -> float:
        """What buying nothing is worth."""
        share = self.estimate.response.buying_share
        return float(np.log((1 - share) / share))

    def season(self, future: Future) -> Floats:
        """By period: the factor on arrivals."""
        return season_of(self.seasons, future.cycles, len(future.ahead))

    def lift(self, future: Future) -> Floats:
        """By period and series: what price and features add to utility."""
        own = self.estimate.responsiveness[self.store, None]
        slopes = own * self.estimate.response.slopes[self.product]
        return np.asarray(np.einsum("na,ant->tn", slopes, future.attributes))

    def utility(self, future: Future) -> Floats:
        """By period and series: the logarithm of the mean weight."""
        with np.errstate(divide="ignore"):
            on_shelf = np.log(future.available.T)
        return self.appeal + mean_lift(self.lift(future), self.shocks.lift_variance) + on_shelf

    def forecast(self, future: Future) -> Moments:
        """By series and period: the rate at which it sells. Units are Poisson around that."""
        utility, ahead = self.utility(future), future.ahead[:, None]
        variance = self.shocks.product_variance(ahead, self.lift(future))
        category = self.shocks.category_variance(ahead)
        found = np.zeros((2, *utility.shape))
        for series in self._shelves:
            own, spread = (
                each[:, series].reshape(-1, series.shape[1]) for each in (utility, variance)
            )
            outside, nest = np.full(len(own), self.no_purchase_utility), np.zeros_like(series[0])
            coefficient = self.estimate.response.nest_coefficient
            moments = share_moments(
                own, spread, outside, category[:, series[:, 0]].ravel(), nest, coefficient
            )
            found[:, :, series] = np.reshape(moments, (2, -1, *series.shape))
        return Moments(
            found[0].T * np.outer(self.arrivals[self.store], self.season(future)), found[1].T
        )

    def with_listings(self, store: Ints, product: Ints) -> tuple["SalesModel", Ints]:
        """The model with products in further stores, and for each series the one that it is like.

        That is the product's series of median appeal.
        """
        order = np.lexsort((self.appeal, self.product))
        counts = np.bincount(self.product)
        like = np.append(np.arange(len(order)), order[counts.cumsum() - counts // 2 - 1][product])
        shocks, is_new = self.shocks.only(like), np.arange(len(like)) >= len(order)
        unknown = np.sqrt(shocks.local_product.level_sd**2 + _NEW_LISTING_VARIANCE * is_new)
        shocks = shocks._replace(local_product=shocks.local_product._replace(level_sd=unknown))
        store, product = np.append(self.store, store), self.product[like]
        return replace(
            self, store=store, product=product, appeal=self.appeal[like], shocks=shocks
        ), like

    @cached_property
    def _shelves(self) -> list[Ints]:
        """Series by store and place in it: an array for each size of range."""
        order, sizes = np.argsort(self.store, kind="stable"), np.bincount(self.store)
        firsts = sizes.cumsum() - sizes
        return [order[firsts[sizes == n, None] + np.arange(n)] for n in np.unique(sizes[sizes > 0])]


def fit_sales(grid: SalesGrid) -> SalesModel:
    """Fit the slopes, then the seasons, the levels and the shocks. Something must have sold."""
    grid = replace(grid, available=since_launch(grid.units, grid.available))
    estimate, base = estimate_response(grid)
    response, grid = estimate.response, grid.felt(estimate.responsiveness)
    # How uncertain a lift is decides its mean, so the levels are found again once that is known.
    for _ in range(1 + estimate.varies.any()):
        exposure = response.at(grid, base).factor
        seasons = seasonal_factors(*common_index(grid.units, exposure), grid.cycles)
        exposure *= season_of(seasons, grid.cycles, grid.periods)
        tracked = track(grid, exposure, base, estimate.variance)
        shocks = fit_shocks(grid, estimate, exposure, tracked)
        response = response._replace(lift_variance=shocks.lift_variance)
    level = tracked.level[:, -1]
    volume = grid.stores.sum(level * np.maximum(grid.presence, 1e-6))
    model = SalesModel(
        grid.store,
        grid.product,
        estimate,
        np.log(level / volume[grid.store]),
        volume / response.buying_share,
        seasons,
        _with_unknown_slopes(shocks, estimate, grid.product),
    )
    return _calibrated(model, level, np.maximum(grid.presence, 1e-6))


def _with_unknown_slopes(shocks: Shocks, estimate: ResponseEstimate, product: Ints) -> Shocks:
    """A lift is also as uncertain as the slope of price."""
    unknown = ratio(estimate.slope_se[:, 0] ** 2, estimate.response.slopes[:, 0] ** 2)[product]
    more = np.minimum(unknown, MOST_LIFT_VARIANCE - shocks.lift_variance).clip(0)
    lift_sd = np.sqrt(shocks.product.lift_sd**2 + more)
    return shocks._replace(product=shocks.product._replace(lift_sd=lift_sd))


def _calibrated(model: SalesModel, level: Floats, presence: Floats) -> SalesModel:
    """Shocks lower mean shares a little. Make up for that, so that usual sales are the levels."""
    attributes = np.zeros((len(model.estimate.varies), len(level), 1))
    usual = Future(attributes, presence[:, None], np.ones(1, dtype=np.int64), ())
    stores, seasons, model = Groups(model.store), model.seasons, replace(model, seasons=[])
    for _ in range(3):
        mean = model.forecast(usual).mean[:, 0]
        busier = ratio(stores.sum(level * presence), stores.sum(mean), 1.0)
        appeal = model.appeal + np.log(level * presence / (mean * busier[model.store]))
        model = replace(model, appeal=appeal, arrivals=model.arrivals * busier)
    return replace(model, seasons=seasons)

"""The parts of the sales model."""

import numpy as np
import pytest
from scipy import stats

from retailsim.models.sales.grid import SalesGrid
from retailsim.models.sales.lognormal_counts import quantile
from retailsim.models.sales.model import fit_sales
from retailsim.models.sales.quick import quick_forecast
from retailsim.models.sales.seasons import Cycle, common_index, seasonal_factors


@pytest.mark.parametrize("mean", [0.02, 0.7, 4, 60, 3000])
@pytest.mark.parametrize("variance", [0, 0.05, 1])
def test_percentiles_are_those_of_the_mixture(mean, variance):
    rates = mean * np.exp(
        np.sqrt(variance) * stats.norm.ppf(np.arange(0.5, 4000) / 4000) - variance / 2
    )
    for share in 0.05, 0.5, 0.95:
        found = quantile(np.array([mean]), np.array([variance]), share).item()
        below, up_to = (stats.poisson.cdf(k, rates).mean() for k in (found - 1, found))
        assert below - 0.01 < share < up_to + 0.01


def test_noise_is_seldom_taken_for_a_season():
    rng, cycles = np.random.default_rng(0), [Cycle(np.arange(104) % 52, 52)]
    sales = (rng.poisson(5 * rng.lognormal(0, 0.2, 104), (20, 104)) * 1.0 for _ in range(60))
    found = [seasonal_factors(*common_index(each, each * 0 + 1), cycles)[0] for each in sales]
    assert sum((each != 1).any() for each in found) <= 4


def test_a_quick_forecast_follows_levels_and_seasons_and_blames_no_empty_shelf():
    rng, places = np.random.default_rng(0), np.arange(83) % 7
    rate = 8 * np.exp(rng.normal(0, 0.08, (400, 83)).cumsum(axis=1)) * np.where(places == 4, 2, 1)
    demand, available = rng.poisson(rate), rng.random((400, 80)) > 0.3
    forecast = quick_forecast(demand[:, :80] * available, available * 1.0, 3, [Cycle(places, 7)])
    assert forecast.mean.mean(axis=0) == pytest.approx(rate[:, 80:].mean(axis=0), rel=0.06)
    assert np.corrcoef(forecast.mean[:, 0], rate[:, 80])[0, 1] > 0.94
    missed = demand[:, 80:].sum(axis=1) - forecast.mean.sum(axis=1)
    assert np.mean(missed**2 / forecast.total_variance[:, 2]) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("periods", [1, 2, 30])
def test_a_quick_forecast_needs_no_sales(periods):
    forecast = quick_forecast(np.zeros((2, periods)), np.outer([0, 1], np.ones(periods)), 3)
    assert (forecast.mean > 0).all()
    assert (forecast.variance >= forecast.mean).all()


def grid_of(slopes, stores, periods, own_sd, responsiveness=1.0):
    rng, count = np.random.default_rng(0), len(slopes)
    store, product = np.divmod(np.arange(stores * count), count)
    log_price = rng.normal(0, 0.2, (count, periods))[product]
    lift = (np.broadcast_to(responsiveness, stores)[store] * slopes[product])[:, None] * log_price
    shocks = rng.normal(0, 0.15, (count, periods))[product] + rng.normal(0, own_sd, lift.shape)
    units = rng.poisson(40 * np.exp(lift + shocks)) * 1.0
    return SalesGrid(store, product, units, np.ones_like(units), log_price[None])


def test_products_beyond_the_best_sellers_get_slopes_of_their_own():
    slopes = np.random.default_rng(1).normal(-3, 0.6, 200)
    estimate = fit_sales(grid_of(slopes, 1, 60, 0.1)).estimate
    errors = (estimate.response.slopes[:, 0] - slopes) / estimate.slope_se[:, 0]
    assert np.corrcoef(estimate.response.slopes[:, 0], slopes)[0, 1] > 0.95
    assert errors.std() == pytest.approx(1, abs=0.2)


def test_shocks_and_stores_responses_are_recovered():
    factors = np.linspace(0.7, 1.3, 8)
    model = fit_sales(grid_of(np.full(10, -3.0), 8, 100, 0.3, factors))
    assert model.estimate.responsiveness == pytest.approx(factors, abs=0.06)
    assert np.median(model.shocks.product.sd) == pytest.approx(0.15, abs=0.04)
    assert np.median(model.shocks.local_product.sd) == pytest.approx(0.3, abs=0.04)
    assert model.shocks.local_category.sd[0] < 0.1

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from retailsim.models import distributions as laws
from retailsim.models.vertical_bundling import common_price, own_prices
from retailsim.models.vertical_bundling.bundle_price import BundlePricer
from retailsim.models.vertical_bundling.suite import PriceMenu, Suite
from support.quality import VALUATIONS, family, fine_grid, menu_shares

SEEDS = st.integers(0, 10**6)
FROM_ZERO_TO_ONE = st.sampled_from([laws.Uniform(0, 1), laws.Beta(1, 2), laws.Beta(2, 2)])


def random_suite(random, valuation, size=4, *, plain=False):
    """Components by falling quality. A plain bundle adds quality, and costs what its parts do."""
    quality = np.sort(random.uniform(0.5, 5, size))[::-1]
    cost = quality * random.uniform(0, 1.2, size)
    if plain:
        return Suite(valuation, quality, cost, 0.5, cost.sum())
    extra, factor = random.choice([0, 0.5, 4]), random.choice([0.7, 1, 1.3])
    return Suite(valuation, quality, cost, float(extra), factor * cost.sum())


def subsets(suite):
    return np.array(list(product([0, 1], repeat=len(suite)))[1:])


def profit_by_subsets(suite, menu):
    """Treat each subset as a product. A hair of extra quality gives the bundle its ties."""
    baskets = subsets(suite)
    baskets = baskets[~baskets[:, np.isinf(menu.price)].any(axis=1)]
    quality = np.append(baskets @ suite.quality, suite.bundle_quality + 1e-11)
    price = np.append(baskets @ np.nan_to_num(menu.price, posinf=0), min(menu.bundle_price, 1e9))
    cost = np.append(baskets @ suite.cost, suite.bundle_cost)
    return menu_shares(suite.valuation, quality, price) @ (price - cost)


def best_with_a_price_for_each_subset(suite):
    """Dynamic programming over the subsets by quality, and a fine grid of rising thresholds."""
    quality = np.append(subsets(suite) @ suite.quality, suite.bundle_quality)
    cost = np.append(subsets(suite) @ suite.cost, suite.bundle_cost)
    points, reach = fine_grid(suite.valuation)
    # By threshold: the most that the customers below it can have brought in.
    below, best = np.zeros(len(points)), 0.0
    for k in np.argsort(quality):
        above = reach * (points * quality[k] - cost[k])
        total = np.maximum.accumulate(below + above)
        below, best = np.maximum(below, total - above), max(best, total[-1])
    return best


def best_bundle_by_scan(suite, price):
    """The best profit beside these component prices, over a fine grid of bundle thresholds."""
    valuation, listed = suite.valuation, np.isfinite(price)
    quality, cost, price = suite.quality[listed], suite.cost[listed], price[listed]
    points = np.append(fine_grid(valuation)[0], price / quality - 1e-12)
    if suite.extra_quality == 0 and listed.all():
        points = points[points <= (price / quality).max() + 1e-12]
    reach, wanted = valuation.at_least(points), valuation.at_least(price / quality - 1e-12)
    basket = np.maximum(points[:, None] * quality - price, 0).sum(axis=1)
    bundles = reach * (points * suite.bundle_quality - basket - suite.bundle_cost)
    singles = np.maximum(wanted - reach[:, None], 0) @ (price - cost)
    return max((bundles + singles).max(), wanted @ (price - cost))


@pytest.mark.parametrize("valuation", VALUATIONS, ids=family)
@pytest.mark.parametrize("seed", range(5))
def test_predictions_equal_those_from_listing_every_subset(valuation, seed):
    random = np.random.default_rng(seed)
    suite = random_suite(random, valuation)
    price = suite.quality * random.choice([0.2, 0.4, 0.63, 0.8, np.inf], len(suite))
    menu = PriceMenu(price, suite.bundle_quality * random.choice([0.33, 0.45, 0.71, np.inf]))
    expected = profit_by_subsets(suite, menu)
    assert suite.predict(menu).profit == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("valuation", VALUATIONS, ids=family)
@pytest.mark.parametrize("seed", range(5))
def test_own_prices_earn_as_much_as_a_price_for_every_subset(valuation, seed):
    random = np.random.default_rng(seed)
    suite = random_suite(random, valuation)
    menu = own_prices.optimal(suite)
    outlook, best = suite.predict(menu), best_with_a_price_for_each_subset(suite)
    assert outlook.profit == pytest.approx(best, rel=1e-5, abs=1e-6)
    assert (outlook.sales[np.isfinite(menu.price)] > 0).all()
    restricted = own_prices.backward_search(suite)
    assert suite.predict(restricted).profit <= outlook.profit + 1e-9
    np.testing.assert_allclose(np.append(*own_prices.shortest_path(suite)), np.append(*restricted))


@pytest.mark.parametrize("valuation", VALUATIONS, ids=family)
@pytest.mark.parametrize("seed", range(6))
def test_the_bundle_price_is_as_good_as_any_on_a_fine_grid(valuation, seed):
    random = np.random.default_rng(seed)
    suite = random_suite(random, valuation)
    for price in (np.full(4, random.uniform(0.3, 3)), own_prices.no_bundling(suite).price):
        profit = suite.predict(BundlePricer(suite, price).menu()).profit
        assert profit == pytest.approx(best_bundle_by_scan(suite, price), rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("valuation", VALUATIONS, ids=family)
@pytest.mark.parametrize("seed", [4])
def test_no_common_price_on_a_grid_beats_the_free_one(valuation, seed):
    random = np.random.default_rng(seed)
    suite = random_suite(random, valuation)
    trials = np.linspace(0.05, 8, 40)
    scanned = max(best_bundle_by_scan(suite, np.full(4, r)) for r in trials)
    assert suite.predict(common_price.optimal(suite, None)).profit >= scanned - 1e-9
    scanned = max(suite.predict(PriceMenu(np.full(4, r))).profit for r in trials)
    assert suite.predict(common_price.no_bundling(suite, None)).profit >= scanned - 1e-9


@given(SEEDS, FROM_ZERO_TO_ONE)
def test_when_the_bundle_sells_and_sells_alone_under_the_restriction(seed, valuation):
    suite = random_suite(np.random.default_rng(seed), valuation, plain=True)
    menu = own_prices.backward_search(suite)
    tails = np.cumsum(suite.cost[::-1]) / (np.cumsum(suite.quality[::-1]) + suite.extra_quality)
    heads = np.cumsum(suite.cost) / np.cumsum(suite.quality)
    assert np.isfinite(menu.bundle_price) == (tails < 1).all()
    alone = np.isfinite(menu.bundle_price) and np.isinf(menu.price).all()
    assert alone == (tails[-1] < 1 and (tails[-1] <= heads).all())


@given(SEEDS, FROM_ZERO_TO_ONE)
def test_with_equal_costs_the_components_that_beat_the_rest_are_sold_singly(seed, valuation):
    suite = random_suite(np.random.default_rng(seed), valuation, 6, plain=True)
    suite = replace(suite, cost=np.full(6, 0.3), bundle_cost=1.8)
    rest = (suite.bundle_quality - np.cumsum(suite.quality))[:-1] / np.arange(5, 0, -1)
    last = np.flatnonzero(suite.quality[:-1] > rest).max(initial=-1)
    for planner in (own_prices.optimal, own_prices.backward_search):
        assert np.flatnonzero(np.isfinite(planner(suite).price)).tolist() == list(range(last + 1))


@given(SEEDS, FROM_ZERO_TO_ONE)
def test_the_bundle_leaves_the_prices_of_components_as_they_were(seed, valuation):
    suite = random_suite(np.random.default_rng(seed), valuation, plain=True)
    price, alone = own_prices.optimal(suite).price, own_prices.no_bundling(suite).price
    np.testing.assert_allclose(price[price < np.inf], alone[price < np.inf], rtol=1e-6)


@pytest.mark.parametrize("extra_quality", [0.0, 0.5])
@pytest.mark.parametrize("b", [1, 3])
def test_with_no_costs_the_bundle_starts_at_the_best_single_threshold(extra_quality, b):
    suite = Suite(laws.Beta(1, b), np.array([5, 3.3, 0.8]), np.zeros(3), extra_quality, 0.0)
    for menu in (own_prices.optimal(suite), common_price.optimal(suite, None)):
        assert np.isinf(menu.price).all()
        assert menu.bundle_price == pytest.approx(suite.bundle_quality / (b + 1))
    outlook = suite.predict(common_price.optimal(suite, 0.99))
    assert outlook.bundle_threshold == pytest.approx(1 / (b + 1))

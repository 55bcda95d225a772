import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from retailsim.models.bundle_coordination import stackelberg
from retailsim.models.bundle_coordination.menus import APART, MIXED, PURE
from retailsim.models.bundle_coordination.retailer import (
    Chain,
    ChainPrices,
    best_prices,
    best_response,
)
from retailsim.models.bundle_coordination.valuations import Valuation, Valuations
from retailsim.models.distributions import Beta, Triangular, Uniform

UNIFORM = Uniform(0, 1)
SHAPES = [UNIFORM, Uniform(0.2, 0.7), Beta(2, 5), Beta(0.5, 0.5), Triangular(0, 0.3, 1)]


def chain(cost=(3.2, 2.5), saving=0.0, a=(3, 7), b=(2, 5), shape=UNIFORM):
    valuations = Valuations(Valuation(*a, shape), Valuation(*b, shape))
    return Chain(valuations, (*cost, sum(cost) - saving))


def centralized(market, menu):
    return market.profits(best_response(market, menu, np.array(market.cost)))[0]


@given(
    shape=st.sampled_from(SHAPES),
    price=st.tuples(
        st.sampled_from([1, 3, 4.5, 6.2, 9, math.inf]),
        st.sampled_from([0, 2.6, 4.1, 5, math.inf]),
        st.sampled_from([2, 5.5, 7, 8.6, 10, 13, math.inf]),
    ),
)
def test_sales_and_surplus_match_a_grid_of_customers_who_choose(shape, price):
    draws = shape.quantile((np.arange(300) + 0.5) / 300)
    a, b = 3 + 4 * draws[:, None] - price[0], 2 + 3 * draws - price[1]
    apart = np.maximum(a, 0) + np.maximum(b, 0)
    bundle = 5 + 4 * draws[:, None] + 3 * draws - price[2]
    takes = bundle >= apart - 1e-9
    sales = [((a >= 0) & ~takes).mean(), ((b >= 0) & ~takes).mean(), takes.mean()]
    valuations = chain(shape=shape).valuations
    np.testing.assert_allclose(valuations.sales(np.array(price)), sales, atol=0.004)
    surplus = np.maximum(apart, bundle).mean()
    assert valuations.surplus(np.array(price)) == pytest.approx(surplus, abs=0.002)


def test_the_pure_price_has_its_closed_form_in_all_three_ranges():
    cost = np.array([0, 3, 5.4, 6, 7.4, 9, 11.5])
    low = (cost + 10 + np.sqrt((cost - 5) ** 2 + 72)) / 3
    expected = np.select(
        [cost <= 5.5, cost <= 7.5], [low, (21 + 2 * cost) / 4], (12 + 2 * cost) / 3
    )
    wholesale = np.repeat(cost[:, None], 3, axis=1)
    np.testing.assert_allclose(best_prices(chain(), PURE, wholesale)[:, 2], expected, rtol=1e-6)


@pytest.mark.parametrize("shape", [UNIFORM, Beta(2, 3), Triangular(0, 0.3, 1)], ids=repr)
def test_the_best_mixed_prices_meet_the_first_order_conditions(shape):
    market = chain(shape=shape)
    price = best_prices(market, MIXED, np.array(market.cost))
    margins = market.valuations.margins(price, market.valuations.sales(price))
    np.testing.assert_allclose(price - margins, market.cost, rtol=1e-4)


@settings(max_examples=8)
@given(cost=st.tuples(st.floats(0, 8), st.floats(1, 6)), saving=st.floats(-2, 1))
def test_one_owner_earns_most_by_mixed_bundling(cost, saving):
    market = chain(cost, saving)
    others = max(centralized(market, APART), centralized(market, PURE))
    assert centralized(market, MIXED) >= others - 1e-9


def test_a_narrow_gain_from_selling_one_product_alone_is_not_missed():
    market = chain(a=(1, 2), b=(0, 10), shape=Beta(20, 30))
    price = best_prices(market, MIXED, np.array([1.352, 1000, 4.193]))
    np.testing.assert_allclose(price[[0, 2]], [1.4656, 5.2396], atol=0.002)


def test_pure_bundling_beats_none_above_a_threshold_saving():
    apart = centralized(chain(), APART)
    assert centralized(chain(saving=-0.029), PURE) < apart < centralized(chain(saving=-0.027), PURE)


def test_apart_decentralizing_loses_a_quarter_and_the_supplier_takes_two_thirds():
    retailer, supplier = chain().profits(stackelberg.lead(chain(), APART))
    whole = centralized(chain(), APART)
    assert (retailer, supplier) == pytest.approx((whole / 4, whole / 2), rel=1e-4)


def test_a_leader_with_keen_customers_stops_where_all_of_them_still_buy():
    terms = stackelberg.lead(chain(cost=(1, 2.5), a=(9, 10)), APART)
    assert (terms.price[0], terms.wholesale[0]) == pytest.approx((9, 8), rel=1e-5)


def test_as_the_bundles_wholesale_price_falls_only_the_supplier_has_a_peak():
    wholesale = np.repeat(np.linspace(11.5, 5.7, 30)[:, None], 3, axis=1)
    retailer, supplier = chain().profits(
        ChainPrices(best_prices(chain(), PURE, wholesale), wholesale)
    )
    assert (np.diff(retailer) > 0).all()
    assert (np.diff(retailer + supplier) > 0).all()
    assert np.count_nonzero(np.diff(np.sign(np.diff(supplier)))) == 1


@pytest.mark.parametrize(
    "market",
    [chain(saving=-0.8), chain(cost=(0, 4.6)), chain(cost=(0, 0), a=(9, 10)), chain(saving=3)],
    ids=["dear bundle", "dear product", "keen customers", "cheap bundle"],
)
def test_no_wholesale_prices_nearby_or_far_off_beat_the_leaders(market):
    terms = stackelberg.lead_mixed(market)
    retailer, supplier = market.profits(terms)
    wholesale = np.where(np.isfinite(terms.price), terms.wholesale, 12.0)
    assert market.profits(best_response(market, MIXED, wholesale))[0] == pytest.approx(
        retailer, rel=1e-7
    )
    moves = np.random.default_rng(0).normal(size=(120, 3)) * np.geomspace(0.003, 3, 120)[:, None]
    trials = np.maximum(wholesale + moves, market.cost)
    trials = trials[trials[:, 2] <= trials[:, :2].sum(axis=1)]
    best = market.profits(ChainPrices(best_prices(market, MIXED, trials), trials))[1].max()
    assert best <= supplier * (1 + 1e-5)


def test_a_retailer_whose_profit_has_two_peaks_is_kept_from_jumping():
    market = chain(cost=(0, 0), a=(1, 10), b=(4, 5), shape=Beta(0.3, 0.3))
    terms = stackelberg.lead(market, APART)
    price = np.linspace(1, 10, 4001)[:, None]
    sales, wholesale = market.valuations.a.above(price), np.linspace(0, 10, 501)
    answered = sales[((price - wholesale) * sales).argmax(axis=0), 0]
    own = terms.wholesale[0] * market.valuations.sales(terms.price)[0]
    assert own == pytest.approx((wholesale * answered).max(), rel=0.003)

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from retailsim.models.distributions import Beta, Constant, Empirical, Normal, Uniform
from retailsim.models.linear_demand import LinearDemand
from retailsim.models.random_yield import postponed, simultaneous
from retailsim.models.random_yield.season import YieldSeason

ERROR = Normal(0, 16.67, -50, 50)
STUDY = YieldSeason(LinearDemand(500, 20, ERROR), Beta(7, 7), 5, 2, 10, min_price=5, max_price=22.5)
KNOWN = replace(STUDY, demand=LinearDemand(500, 20), max_price=25)


def in_advance(season):
    price, order = simultaneous.best_plan(season)
    return order, simultaneous.predict(season, price, order)


def waiting(season):
    order = postponed.best_order(season, postponed.best_price)
    return order, postponed.predict(season, postponed.best_price, order)


def test_profit_is_concave_in_the_price_and_in_the_order():
    prices, orders = np.linspace(5, 22.5, 12), np.linspace(0, 900, 12)
    profit = [[simultaneous.predict(STUDY, p, q).profit for p in prices] for q in orders]
    assert np.diff(profit, 2, axis=0).max() < 1e-4
    assert np.diff(profit, 2, axis=1).max() < 1e-4


def test_with_known_demand_the_order_meets_the_critical_ratio():
    order, prediction = in_advance(KNOWN)
    short = (500 - 20 * prediction.price) / order
    share_when_short = 0.5 * Beta(8, 7).cdf(short)
    assert share_when_short == pytest.approx(0.5 * 3 / (prediction.price + 8), rel=1e-5)


def test_the_postponed_order_has_its_closed_form_and_loses_no_sales():
    order, prediction = waiting(replace(KNOWN, good_share=Uniform(0.8, 1.0), cost=10))
    assert order == pytest.approx((500 - 200) * 0.9 / (2 * (0.81 + 0.04 / 12)), rel=1e-5)
    assert prediction.lost_sales == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(("mean", "gain"), [(0.2, 0.34), (0.5, 0.088), (0.9, 0.055)])
def test_postponing_gains_most_at_a_low_yield_with_a_smaller_order_and_price(mean, gain):
    size = mean * (1 - mean) / 0.125**2 - 1
    season = replace(STUDY, good_share=Beta(mean * size, (1 - mean) * size))
    (early_order, early), (late_order, late) = in_advance(season), waiting(season)
    assert late.profit / early.profit - 1 == pytest.approx(gain, rel=0.02)
    assert late_order < early_order
    assert late.price < early.price


@settings(max_examples=10)
@given(
    shares=st.lists(st.integers(0, 10), min_size=1, max_size=3).filter(any),
    errors=st.lists(st.integers(-120, 60), min_size=1, max_size=3),
    cost=st.integers(2, 60),
    shortage_cost=st.sampled_from([0, 30]),
)
def test_no_plan_on_a_fine_grid_beats_either_policy(shares, errors, cost, shortage_cost):
    share, error = np.array(shares) / 10, np.array(errors, dtype=float)
    demand = LinearDemand(100, 1, Empirical(tuple(error)))
    season = YieldSeason(demand, Empirical(tuple(share)), cost, 1, shortage_cost)
    units = np.linspace(0, 400, 201)[:, None, None, None] * share[:, None]
    price = np.linspace(0, 160, 161)[:, None, None]
    wanted = np.maximum(100 - price + error, 0)
    sales = np.minimum(wanted, units)
    profit = price * sales + (units - sales) - shortage_cost * (wanted - sales) - cost * units
    by_order_price_and_share = profit.mean(axis=3)
    early, late = in_advance(season)[1].profit, waiting(season)[1].profit
    assert early >= by_order_price_and_share.mean(axis=2).max() - 1e-3
    assert late >= by_order_price_and_share.max(axis=1).mean(axis=1).max() - 1e-3
    assert late >= early - 1e-3


def test_a_sure_yield_and_demand_give_the_monopolists_plan():
    order, prediction = in_advance(replace(KNOWN, good_share=Constant(0.5)))
    assert (prediction.price, order, prediction.profit) == pytest.approx((15, 400, 2000), rel=1e-4)


def test_a_product_that_cannot_pay_is_not_ordered_and_costs_nothing():
    season = YieldSeason(LinearDemand(500, 20, Normal(0, 20)), Beta(2, 2), 40, shortage_cost=3)
    for order, prediction in (in_advance(season), waiting(season)):
        assert order == 0
        assert prediction.profit == pytest.approx(0, abs=1e-9)

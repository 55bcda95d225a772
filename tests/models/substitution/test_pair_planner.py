from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from retailsim.models.distributions import Constant, Empirical, Normal, Uniform
from retailsim.models.linear_demand import LinearDemand
from retailsim.models.quadrature import Resolution
from retailsim.models.substitution.optimal import best_plan
from retailsim.models.substitution.pair import Pair, Substitute

PRECISION = Resolution(nodes=32, atoms=100)
PRICE, STOCK = np.array([25.0, 15.0]), np.array([250.0, 250.0])


def study(error=Uniform(-1, 1), *, fixed_rate=False, **changes):  # noqa: B008
    first = Substitute(LinearDemand(800, 20, error, 100), 10, 5, 15, 0.67, 0.5, 0.3, 10, 35)
    second = Substitute(LinearDemand(750, 30, error, 150), 5, 3, 10, 0.67, 0.5, 0.7, 5, 20)
    return Pair((replace(first, **changes), replace(second, **changes)), fixed_rate)


def by_summing(pair, price, stock, draws):
    """Each product's sales and customers turned away, straight from their definitions."""
    demand = [p.demand.at(price[k], draws) for k, p in enumerate(pair.products)]
    for j, i in ((0, 1), (1, 0)):
        own, other, rival = demand[j][:, None], demand[i][None], pair.products[i]
        alpha, short = rival.switch_probability, np.maximum(own - stock[j], 0)
        switchers = alpha * np.maximum(other - stock[i], 0)
        if pair.fixed_rate:
            excess = np.maximum(own + switchers - stock[j], 0)
            displaced = np.where(own <= stock[j], excess, rival.first_out_probability * switchers)
            turned_away = short + rival.cannibalization_rate * displaced
        else:
            pooled = own + alpha * (other - stock[i]) - stock[j]
            turned_away = np.maximum(short, pooled * own / np.maximum(own + alpha * other, 1e-99))
        yield np.minimum(stock[j], own + switchers).mean(), turned_away.mean()


@given(
    draws=st.lists(st.integers(-4, 4), min_size=1, max_size=5),
    stock=st.lists(st.sampled_from([0.0, 120.0, 300.0, 450.0]), min_size=2, max_size=2),
    alpha=st.sampled_from([0.0, 0.4, 1.0]),
    fixed_rate=st.booleans(),
)
def test_discrete_demand_is_summed_exactly(draws, stock, alpha, fixed_rate):
    pair = study(Empirical(tuple(draws)), fixed_rate=fixed_rate, switch_probability=alpha)
    found = [(o.sales, o.turned_away) for o in pair.predict(PRICE, np.array(stock), PRECISION)]
    np.testing.assert_allclose(found, list(by_summing(pair, PRICE, stock, draws)), atol=1e-8)


@pytest.mark.parametrize("stock", [(250, 250), (0, 500), (420, 40)])
def test_demand_that_can_fall_to_zero_matches_a_fine_sum(stock):
    error = Normal(0, 2)
    pair, draws = study(error), error.quantile((np.arange(800) + 0.5) / 800)
    outlooks = pair.predict(PRICE, np.array(stock, dtype=float), PRECISION)
    found = [(outlook.sales, outlook.turned_away) for outlook in outlooks]
    np.testing.assert_allclose(found, list(by_summing(pair, PRICE, stock, draws)), atol=0.1)


@pytest.mark.parametrize("rate", [0, 1])
def test_fixed_rate_prices_follow_from_the_sales_whatever_the_rate(rate):
    pair = study(fixed_rate=True, cannibalization_rate=rate)
    price, stock = best_plan(pair, within_demand=True)
    outlooks = pair.predict(price, stock, PRECISION)
    for product, own_price, outlook in zip(pair.products, price, outlooks, strict=True):
        a, b = product.demand.arrivals, product.demand.price_sensitivity
        formula = (a + b * product.cost + outlook.sales - outlook.demand) / (2 * b)
        assert own_price == pytest.approx(formula, rel=1e-4)


def test_fixed_rate_profit_rises_with_harmless_switching_and_falls_with_the_rate():
    def profit(alpha, rate):
        pair = study(fixed_rate=True, switch_probability=alpha, cannibalization_rate=rate)
        return pair.profit(PRICE, STOCK, PRECISION)

    assert profit(0, 0) < profit(0.5, 0) < profit(1, 0)
    assert profit(1, 0) > profit(1, 0.5) > profit(1, 1)
    assert profit(1, 1) < profit(0, 1)


def test_without_switching_each_stock_meets_the_newsvendors_ratio():
    price, stock = best_plan(study(switch_probability=0), within_demand=True)
    assert (stock[0] - (800 - 20 * price[0]) + 100) / 200 == pytest.approx(
        1 - 5 / (price[0] + 10), rel=1e-3
    )


def test_known_demand_is_met_exactly_at_the_monopolists_prices():
    price, stock = best_plan(study(Constant(0.0), switch_probability=0.1), within_demand=False)
    np.testing.assert_allclose([*price, *stock], [25, 15, 300, 300], rtol=1e-3)


def test_a_price_that_only_switchers_pay_goes_to_its_limit():
    first, second = study(Constant(0.0), switch_probability=1).products
    price, stock = best_plan(Pair((replace(first, max_price=90), second)), within_demand=False)
    np.testing.assert_allclose([*price, *stock], [90, 5, 600, 0], atol=1e-3)

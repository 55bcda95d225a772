import numpy as np
import pytest
from scipy import stats

from retailsim.models.counts import Poisson
from retailsim.models.newsvendor import Newsvendor, normal_sales


@pytest.mark.parametrize(
    ("price", "cost", "salvage", "shortage_cost"),
    [(10, 4, 0, 0), (10, 4, 3.9, 7), (10, 9, -5, 0), (3, 4, 1, 6), (3, 4, 1, 0), (0, 4, 2, 0)],
)
def test_the_whole_stock_is_the_best_by_enumeration(price, cost, salvage, shortage_cost):
    stock, demand = np.arange(40)[:, None], np.arange(80)
    sold = np.minimum(stock, demand)
    money = price * sold + salvage * (stock - sold) - shortage_cost * (demand - sold) - cost * stock
    profits = money @ stats.poisson.pmf(demand, 9.5)

    shelf, law = Newsvendor(price, cost, salvage, shortage_cost), Poisson(9.5)
    best = shelf.whole_stock(law)
    assert best == profits.argmax()
    assert shelf.profit(law.mean, law.expected_sales(best), best) == pytest.approx(profits.max())


@pytest.mark.parametrize("stock", [5, 20, 27])
def test_normal_sales_are_the_mean_of_the_lesser_of_demand_and_stock(stock):
    demand = stats.norm(20, 4)
    truth = demand.expect(ub=stock) + stock * demand.sf(stock)
    assert normal_sales(20, 4, stock) == pytest.approx(truth)


def test_normal_sales_without_spread_are_the_lesser_of_mean_and_stock():
    assert normal_sales(20, 0, [5, 20, 27]) == pytest.approx([5, 20, 20])


def test_the_safety_factor_and_the_risk_describe_the_best_normal_stock():
    shelf, stock = Newsvendor(10, 4, 1, 2), np.linspace(10, 30, 20_001)
    profits = shelf.profit(20, normal_sales(20, 4, stock), stock)
    assert 20 + 4 * shelf.safety_factor == pytest.approx(stock[profits.argmax()], abs=1e-3)
    assert (10 - 4) * 20 - 4 * shelf.normal_risk() == pytest.approx(profits.max())

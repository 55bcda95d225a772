import numpy as np
import pytest
from scipy import stats

from retailsim.models.counts import Binomial, Poisson

LAWS = [
    *((Poisson(rate), stats.poisson(rate)) for rate in (1e-6, 0.3, 17.2, 5000)),
    *((Binomial(n, q), stats.binom(n, q)) for n, q in [(1, 0.4), (9, 1), (40, 0.02), (300, 0.97)]),
]


@pytest.mark.parametrize(("ours", "theirs"), LAWS)
def test_quantiles_are_scipys(ours, theirs):
    levels = np.r_[1e-9, np.linspace(0.003, 0.997, 71), 1 - 1e-9]
    np.testing.assert_array_equal(ours.quantile(levels), theirs.ppf(levels))


@pytest.mark.parametrize(("ours", "theirs"), LAWS)
def test_expected_sales_sum_the_chance_that_each_unit_sells(ours, theirs):
    stocks = np.arange(int(2 * theirs.mean()) + 5)
    truth = np.r_[0, np.cumsum(theirs.sf(stocks[:-1]))]
    np.testing.assert_allclose(ours.expected_sales(stocks), truth, rtol=1e-9, atol=1e-12)


def test_nobody_comes_when_none_are_expected():
    assert Poisson(0.0).quantile([0.01, 0.99]).tolist() == [0, 0]
    assert Binomial(0, 0.5).quantile([0.01, 0.99]).tolist() == [0, 0]

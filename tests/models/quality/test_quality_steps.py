import numpy as np
import pytest

from retailsim.models import distributions as laws
from retailsim.models.quality.choice import shares
from retailsim.models.quality.hull import lower_hull
from retailsim.models.quality.thresholds import thresholds_for
from support.quality import VALUATIONS, family, menu_shares, step_profit

SLOPES = np.linspace(0, 1.6, 33)


def test_the_hull_skips_points_above_on_a_line_and_repeated():
    x, y = np.array([3.0, 0, 1, 2, 2, 4, 4]), np.array([9.0, 0, 1, 2, 5, 7, 7])
    assert lower_hull(x, y).tolist() == [1, 3, 5]


@pytest.mark.parametrize("valuation", VALUATIONS, ids=family)
def test_the_best_threshold_is_global_and_never_falls_as_cost_rises(valuation):
    table = thresholds_for(valuation)
    threshold, gain = table.best(SLOPES)
    searched = np.array([step_profit(valuation, slope) for slope in SLOPES])
    assert (gain >= searched - 1e-12).all()
    np.testing.assert_allclose(gain, searched, atol=2e-6)
    np.testing.assert_allclose(table.gain(SLOPES, among=10**6), gain, rtol=1e-5, atol=1e-9)
    assert (np.diff(threshold[gain > 0]) >= 0).all()


def test_thresholds_are_found_in_the_far_tail_and_just_below_the_top():
    far = np.array([0.0, 3, 40, 200])
    np.testing.assert_allclose(thresholds_for(laws.Exponential(2)).paying(far), far + 2, rtol=1e-6)
    top = thresholds_for(laws.Uniform(0, 1)).best(np.array([1 - 1e-7, 1.0]))
    np.testing.assert_allclose(top.value, [2.5e-15, 0], rtol=1e-5)


@pytest.mark.parametrize("valuation", VALUATIONS, ids=family)
def test_shares_equal_those_from_comparing_every_pair(valuation):
    random = np.random.default_rng(1)
    for _ in range(20):
        quality = random.integers(1, 8, 6).astype(float)
        price = quality * random.uniform(0.1, 1, 6)
        expected = menu_shares(valuation, quality, price)
        np.testing.assert_allclose(shares(valuation, quality, price, price), expected, atol=1e-6)

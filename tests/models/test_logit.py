import numpy as np
import pytest
from scipy.special import logsumexp, softmax

from retailsim.models.logit import shares, shares_by_group


@pytest.mark.parametrize("size", [1.0, 1e4])
@pytest.mark.parametrize("outside", [0.5, -np.inf])
def test_both_layouts_give_the_softmax_at_any_size_of_utility(size, outside):
    utility = size * np.random.default_rng(0).normal(size=(4, 3))
    options = np.column_stack([utility, np.full(4, outside)])
    grouped = shares_by_group(utility.T.ravel(), np.tile(np.arange(4), 3), np.full(4, outside))
    grouped = grouped._replace(inside=grouped.inside.reshape(3, 4).T)
    for found in shares(utility, outside), grouped:
        assert np.column_stack(found[:2]) == pytest.approx(softmax(options, axis=1))
        assert found.inclusive_value.ravel() == pytest.approx(logsumexp(options, axis=1))


def test_a_choice_set_has_its_own_noise_scale_and_may_be_empty():
    found = shares_by_group(np.array([2.0]), np.array([1]), np.zeros(2), np.array([1.0, 4.0]))
    assert found.inside == pytest.approx([1 / (1 + np.exp(-0.5))])
    assert found.inclusive_value == pytest.approx([0, 4 * np.log1p(np.exp(0.5))])

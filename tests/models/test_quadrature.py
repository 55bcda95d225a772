import numpy as np
import pytest

from retailsim.models import distributions as laws
from retailsim.models.quadrature import Resolution, nodes

PRECISION = Resolution(nodes=48, atoms=100)
LAWS = [
    laws.Uniform(-1, 3),
    laws.Beta(7, 7),
    laws.Beta(0.3, 0.5),
    laws.Triangular(0, 1, 4),
    laws.Normal(2, 3),
    laws.Normal(0, 1, -0.5, 2),
    laws.Gamma(2, 3),
    laws.Lognormal(1, 0.5),
    laws.Empirical((1.0, 1.0, 2.5, 7.0)),
]


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_a_batch_of_kinked_integrands_matches_the_loss_function(law):
    stock = law.quantile([0.01, 0.3, 0.6, 0.99])
    found = nodes(law, PRECISION, [stock])
    sales = found.mean(np.minimum(found.values, stock[:, None]))
    np.testing.assert_allclose(sales, law.expectation - law.excess(stock), atol=1e-6)


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_limits_keep_the_chance_between_them_and_none_if_they_cross(law):
    low, high = law.quantile([0.2, 0.7])
    found = nodes(law, PRECISION, [low - 1], above=[low, high], up_to=[high, low])
    np.testing.assert_allclose(found.mean(1.0), [law.cdf(high) - law.cdf(low), 0], atol=1e-12)


def test_grouping_many_values_keeps_their_mean():
    law = laws.Empirical(tuple(np.random.default_rng(0).exponential(size=1234)))
    found = nodes(law, PRECISION)
    assert len(found.values) == PRECISION.atoms
    assert found.mean(found.values) == pytest.approx(law.expectation)

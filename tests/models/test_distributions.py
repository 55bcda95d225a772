import numpy as np
import pytest
from scipy import stats

from retailsim.models import distributions
from retailsim.models.distributions import (
    Beta,
    Constant,
    Empirical,
    Exponential,
    Gamma,
    Logistic,
    Lognormal,
    Normal,
    Triangular,
    Uniform,
    Weibull,
)
from retailsim.models.distributions.shifted import shifted

LAWS = [
    (Uniform(-2, 5), stats.uniform(-2, 7)),
    (Beta(0.5, 3), stats.beta(0.5, 3)),
    (Beta(7, 2, low=10, high=14), stats.beta(7, 2, 10, 4)),
    (Triangular(1, 2, 5), stats.triang(0.25, 1, 4)),
    (Triangular(1, 1, 5), stats.triang(0, 1, 4)),
    (Triangular(1, 5, 5), stats.triang(1, 1, 4)),
    (Normal(3, 2), stats.norm(3, 2)),
    (Normal(3, 2, low=2, high=9), stats.truncnorm(-0.5, 3, 3, 2)),
    (Normal(0, 1, low=10), stats.truncnorm(10, np.inf)),
    (Logistic(-1, 2), stats.logistic(-1, 2)),
    (Exponential(4), stats.expon(scale=4)),
    (Lognormal(5, 5), stats.lognorm(np.sqrt(np.log(2)), scale=5 / np.sqrt(2))),
    (Gamma(6, 3), stats.gamma(4, scale=1.5)),
    (Gamma(1, 2), stats.gamma(0.25, scale=4)),
    (Weibull(0.8, 3), stats.weibull_min(0.8, scale=3)),
    (shifted(Triangular(1, 2, 5), -3), stats.triang(0.25, -2, 4)),
]
each_law = pytest.mark.parametrize(("ours", "theirs"), LAWS, ids=[repr(law) for law, _ in LAWS])
LEVELS = np.array([1e-4, 0.03, 0.3, 0.5, 0.8, 0.99, 1 - 1e-6])


def test_every_continuous_family_is_compared():
    compared = {type(law).__name__ for law, _ in LAWS}
    assert set(distributions.__all__) - compared == {"Distribution", "Constant", "Empirical"}


@each_law
def test_chances_densities_and_quantiles_are_scipys(ours, theirs):
    points = theirs.ppf(LEVELS)
    np.testing.assert_allclose(ours.quantile(LEVELS), points, rtol=1e-8)
    points = np.r_[points[0] - 100, points, points[-1] + 100]
    np.testing.assert_allclose(ours.at_least(points), theirs.sf(points), rtol=1e-8)
    np.testing.assert_allclose(ours.cdf(points), theirs.cdf(points), atol=1e-9)
    np.testing.assert_allclose(ours.pdf(points), theirs.pdf(points), rtol=1e-8)
    assert ours.support == theirs.support()
    assert ours.expectation == pytest.approx(theirs.mean(), rel=1e-10)


@each_law
def test_the_excess_is_the_area_under_the_chance_of_more(ours, theirs):
    edges = np.sort([*theirs.isf(np.geomspace(0.7, 1e-14, 200)), *ours.kinks])
    roots, weights = np.polynomial.legendre.leggauss(30)
    halves = np.diff(edges) / 2
    areas = halves * (theirs.sf(edges[:-1, None] + halves[:, None] * (roots + 1)) @ weights)
    beyond = np.cumsum(areas[::-1])[::-1]
    np.testing.assert_allclose(ours.excess(edges[:-1]), beyond, rtol=1e-7, atol=1e-11)
    assert ours.excess(-1000.0) == pytest.approx(theirs.mean() + 1000, rel=1e-12)
    assert ours.excess(1e30) == 0


def test_an_empirical_law_counts_repeats_and_includes_an_atom_on_both_sides():
    law, points = Empirical((5.0, 1.0, 5.0, 2.0)), np.array([0, 1, 1.5, 5, 6])
    assert law.at_least(points).tolist() == [1, 1, 0.75, 0.5, 0]
    assert law.cdf(points).tolist() == [0, 0.25, 0.25, 1, 1]
    assert law.excess(points).tolist() == [3.25, 2.25, 1.875, 0, 0]
    assert law.quantile([0, 0.25, 0.26, 0.5, 0.51, 1]).tolist() == [1, 1, 2, 2, 5, 5]


def test_a_shifted_atom_still_ties_with_the_sum_as_it_is_written():
    assert shifted(Constant(0.7), 0.1).at_least(0.8) == 1


def test_a_span_cuts_only_an_endless_tail():
    assert Uniform(2, 3).span(0.1) == (2, 3)
    assert Exponential(1).span(0.1) == pytest.approx((0, np.log(10)))


@pytest.mark.parametrize(
    ("family", "parameters", "message"),
    [
        (Uniform, (1, 1), "make low less than high"),
        (Beta, (0, 1), "a is 0"),
        (Triangular, (0, 2, 1), "mode is 2"),
        (Normal, (0, 1, 50), "leave none"),
        (Gamma, (1, -1), "sd is -1"),
        (Empirical, ((),), "values is empty"),
    ],
)
def test_impossible_parameters_are_refused(family, parameters, message):
    with pytest.raises(ValueError, match=message):
        family(*parameters)

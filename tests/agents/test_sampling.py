import numpy as np
import pytest
from scipy.special import ndtr

from retailsim.agents.customers.sampling import draw, tabulate, value_at
from retailsim.models.distributions import Beta, Empirical, Gamma, Lognormal, Uniform


@pytest.mark.parametrize("law", [Uniform(2, 5), Beta(0.5, 0.5), Gamma(30, 18), Lognormal(1, 2)])
def test_the_table_gives_the_true_quantiles(law):
    scores = np.linspace(-4, 4, 301)
    values = [value_at(tabulate(law), score) for score in scores]
    np.testing.assert_allclose(values, law.quantile(ndtr(scores)), rtol=1e-6, atol=1e-6)


def test_an_empirical_draw_is_one_of_its_values_with_equal_chance():
    table = tabulate(Empirical((5.0, 1.0, 5.0, 2.0)))
    values, counts = np.unique([draw(table, 3, k) for k in range(8000)], return_counts=True)
    assert values.tolist() == [1, 2, 5]
    np.testing.assert_allclose(counts / 8000, [0.25, 0.25, 0.5], atol=0.02)

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtri_exp

from retailsim.sim import draws
from retailsim.sim.draws import normal_of_exponential
from retailsim.sim.streams import Streams


def sample(draw, count):
    return np.array([draw(draws.child(7, k // 4), k % 4) for k in range(count)])


def test_child_is_splitmix64():
    # The first outputs of the reference implementation for the seed 1234567.
    expected = [6457827717110365317, 3203168211198807973, 9817491932198370423]
    assert [draws.child(1234567, k) % 2**64 for k in range(3)] == expected


@pytest.mark.parametrize(
    ("draw", "law"),
    [
        (draws.uniform, stats.uniform),
        (draws.exponential, stats.expon),
        (draws.gumbel, stats.gumbel_r),
        (draws.normal, stats.norm),
    ],
    ids=["uniform", "exponential", "gumbel", "normal"],
)
def test_draws_follow_their_law_out_into_the_tails(draw, law):
    values = sample(draw, 200_000)
    edges = np.array([0, 1e-4, 1e-3, *np.linspace(0.01, 0.99, 50), 1 - 1e-3, 1 - 1e-4, 1])
    counts = np.histogram(law.cdf(values), edges)[0]
    assert stats.chisquare(counts, len(values) * np.diff(edges)).pvalue > 1e-3


def test_a_replication_draws_the_same_in_any_block():
    whole = Streams(1, range(10)).uniforms("tastes", 3, count=4)
    part = Streams(1, range(6, 8)).uniforms("tastes", 3, count=2)
    np.testing.assert_array_equal(part, whole[6:8, :2])


def test_seeds_sources_replications_and_positions_are_unrelated():
    first = Streams(1, range(20_001)).uniforms("a", 1, count=2)
    others = [
        first[1:, 0],
        first[:-1, 1],
        Streams(2, range(20_000)).uniform("a", 1),
        Streams(1, range(20_000)).uniform("a", 2),
        Streams(1, range(20_000)).uniform("a1"),
    ]
    for other in others:
        assert abs(np.corrcoef(first[:-1, 0], other)[0, 1]) < 4 / np.sqrt(20_000)


def test_the_normal_of_an_exponential_is_close_to_its_formula():
    draws = np.geomspace(1e-13, 60, 5001)
    tabled = [normal_of_exponential(each) for each in draws]
    np.testing.assert_allclose(tabled, ndtri_exp(-draws), rtol=0, atol=2e-5)

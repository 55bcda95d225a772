import numpy as np
import pytest

from retailsim.models.search import maximize

GRID = np.linspace(0.0, 10.0, 11)


def test_a_narrow_peak_beats_a_broad_one_that_looks_higher_on_the_grid():
    best = maximize(lambda x: np.maximum(1 - (x - 2) ** 2 / 4, 1.5 - 4 * (x - 7.4) ** 2), GRID)
    assert best == pytest.approx((7.4, 1.5))


def test_the_answer_is_on_the_high_side_of_a_cliff():
    best = maximize(lambda x: np.where(x <= np.pi, x, -np.inf), GRID)
    assert np.pi - 1e-7 < best.at <= np.pi
    assert best.value == best.at


@pytest.mark.parametrize(("slope", "end"), [(1, 10), (-1, 0)])
def test_an_end_of_the_grid_is_found_exactly(slope, end):
    assert maximize(lambda x: slope * x, GRID).at == end


def test_of_equal_points_of_the_grid_the_lowest_wins():
    assert maximize(lambda x: np.minimum(x, 4.0), GRID).at == 4
    assert maximize(lambda x: -np.abs((x - 3) * (x - 8)), GRID).at == 3


def test_a_grid_of_one_point_fixes_the_answer():
    assert maximize(np.square, [3.0]) == (3, 9)


def test_each_problem_of_a_batch_gets_its_own_answer():
    centres = np.array([[0.3, 4.56], [9.99, 12.0]])
    best = maximize(lambda x: -np.abs(x - centres[..., None]), GRID)
    np.testing.assert_allclose(best.at, np.minimum(centres, 10), atol=1e-7)

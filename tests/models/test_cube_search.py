import numpy as np
import pytest

from retailsim.models.cube_search import maximize_in_cube


def test_each_problem_of_a_batch_finds_its_own_peak_or_the_face_nearest_to_it():
    centres = np.array([[0.3, 0.62], [-1.0, 0.004], [2.0, 2.0]])
    best = maximize_in_cube(lambda x: 1 - ((x - centres[:, None]) ** 2).sum(axis=-1), 2)
    np.testing.assert_allclose(best.at, centres.clip(0, 1), atol=1e-5)
    assert best.at[2].tolist() == [1, 1]


def test_a_narrow_peak_beats_a_broad_one_that_looks_higher_on_the_grid():
    def height(x):
        broad = 1 - ((x - 0.15) ** 2).sum(axis=-1)
        return np.maximum(broad, 1.01 - 20 * ((x - 0.77) ** 2).sum(axis=-1))

    assert maximize_in_cube(height, 2).value == pytest.approx(1.01)


def test_a_slanted_kinked_ridge_is_followed_to_its_top():
    def height(x):
        a, b, c = np.moveaxis(x, -1, 0)
        return 1 - 50 * abs(a - 0.6 * b - 0.1) - 20 * abs(c - b) - (b - 0.41) ** 2

    np.testing.assert_allclose(maximize_in_cube(height, 3).at, [0.346, 0.41, 0.41], atol=1e-3)

import numpy as np
import pytest

from retailsim.models.assortment import branching
from retailsim.models.assortment.decomposition import first_multipliers, relax
from retailsim.models.assortment.like_products import merged
from retailsim.models.assortment.problem import AssortmentProblem, best_of_all
from retailsim.models.assortment.rules import Endings
from retailsim.models.product_line.optimal import Limits


def problem_of(seed, products, prices=1, types=4, alike=None):
    """Tastes of any spread, with fixed costs, limits and a required product on some seeds."""
    rng = np.random.default_rng(seed)
    price = rng.uniform(-0.5, 6, (products, 1)) + np.arange(prices)
    taste = rng.normal(rng.uniform(-3, 2), rng.choice([1, 3, 8]), (alike or products, 1, types))
    weight = np.exp(taste[np.arange(products) % len(taste)] - np.arange(prices)[:, None])
    gain = weight * price[..., None] * rng.uniform(10, 100, types)
    fixed_cost = rng.uniform(0, 20, (products, 1)) * (seed % 2 and not alike) + 0 * price
    space = rng.integers(0, 2 if alike else 6, (products, 1)) + 0.0 * price
    is_option = np.ones((products, prices + 1), dtype=bool)
    is_option[0, 0] = seed % 5 > 0
    terms = gain, weight, fixed_cost, np.stack([1 + 0 * space, space], axis=-1)
    return AssortmentProblem(
        np.append(0, is_option.sum(axis=1).cumsum()),
        *(np.concatenate([0 * each[:, :1], each], axis=1)[is_option] for each in terms),
        np.array([4 if seed % 3 == 0 else np.inf, 9 if seed % 4 < 2 else np.inf]),
        rng.uniform(0, 30, types),
        np.ones(types),
    )


@pytest.mark.parametrize("seed", range(24))
def test_branching_alone_reaches_the_enumerated_optimum(seed, monkeypatch):
    problem = problem_of(seed, *[(12, 1), (6, 4)][seed % 7 % 2])
    most = problem.profit(best_of_all(problem))
    monkeypatch.setattr(branching, "_ENUMERATED", 0)
    monkeypatch.setattr(branching, "local_search", lambda problem, *_: problem.first[:-1].copy())
    chosen, bound = branching.best_assortment(problem, problem.first[:-1], Limits())
    assert problem.profit(chosen) == pytest.approx(most, rel=1e-6)
    assert most <= bound <= most + 2e-6 * abs(most)
    assert (problem.use[chosen].sum(axis=0) <= problem.limit).all()


@pytest.mark.parametrize("seed", range(24))
def test_no_bound_is_below_the_optimum(seed):
    problem = problem_of(seed, 8, 2)
    best = best_of_all(problem)
    most = problem.profit(best)
    relaxed = relax(problem, first_multipliers(problem, best), most - 0.01 * abs(most), 100)
    assert min(relaxed.bound, relaxed.forced[best].min()) >= most - 1e-9 * abs(most)


@pytest.mark.parametrize("seed", range(10))
def test_like_products_are_merged_without_loss(seed):
    problem = problem_of(seed, 12, alike=2)
    smaller, expand = merged(problem)
    assert len(smaller.first) <= 6
    chosen = expand(best_of_all(smaller))
    assert problem.profit(chosen) == pytest.approx(problem.profit(best_of_all(problem)))


def test_a_search_that_is_cut_short_still_has_a_true_bound():
    problem = problem_of(1, 60, types=8)
    start = problem.first[:-1]
    best = problem.profit(branching.best_assortment(problem, start, Limits()).chosen)
    assert branching.best_assortment(problem, start, Limits(work=0)).bound >= best


def test_endings_round_to_prices_as_they_are_written():
    endings, price = Endings.of([0.99, 0.49]), np.array([0.1, 4.49, 4.7, 4.99, 5.0, np.inf])
    assert endings.above(price).tolist() == [0.49, 4.49, 4.99, 4.99, 5.49, np.inf]
    assert endings.below(price).tolist() == [-0.01, 4.49, 4.49, 4.99, 4.99, np.inf]
    assert Endings.of([0]).nearest(price).tolist() == [0, 4, 5, 5, 5, np.inf]

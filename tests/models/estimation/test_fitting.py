from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import logsumexp

from retailsim.models.estimation.choices import Choices
from retailsim.models.estimation.demand import Demand
from retailsim.models.estimation.fitting import fit_logit
from retailsim.models.estimation.likelihood import chances, information


def random_choices(seed, products=4, on_offer=3, situations=30, *, has_outside=True):
    """Twenty customers a situation, with constants of 1, and slopes of -1 and 0.5."""
    rng = np.random.default_rng(seed)
    product = np.array([rng.permutation(products)[:on_offer] for _ in range(situations)])
    attributes = rng.uniform(0.5, 2.5, (situations, on_offer, 2))
    weights = np.c_[np.exp(1 + attributes @ [-1, 0.5]), np.full(situations, has_outside)]
    counts = rng.multinomial(20, weights / weights.sum(axis=1, keepdims=True)).astype(float)
    return Choices(
        products,
        product.ravel(),
        np.arange(situations).repeat(on_offer),
        counts[:, :-1].ravel(),
        attributes.reshape(-1, 2),
        np.ones(product.size),
        counts[:, -1] if has_outside else None,
    )


def plain_log_likelihood(choices, coefficients):
    utility = coefficients[choices.product] + choices.attributes @ coefficients[-2:]
    utility, taken = (each.reshape(len(choices.starts), -1) for each in (utility, choices.taken))
    if choices.no_purchases is not None:
        utility, taken = np.c_[utility, np.zeros(len(taken))], np.c_[taken, choices.no_purchases]
    return (taken * (utility - logsumexp(utility, axis=1, keepdims=True))).sum()


@pytest.mark.parametrize("has_outside", [True, False])
def test_the_estimate_is_the_one_a_general_optimizer_finds(has_outside):
    choices = random_choices(1, has_outside=has_outside)
    fit, held = fit_logit(choices), [] if has_outside else [0]
    best = minimize(
        lambda x: -plain_log_likelihood(choices, np.r_[held, x]), np.zeros(6 - len(held))
    )
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-7)
    assert fit.coefficients == pytest.approx(np.r_[held, best.x], abs=1e-4)


@pytest.mark.parametrize("products", [4, 40], ids=["dense", "sparse"])
def test_the_information_is_the_curvature_of_the_likelihood(products):
    choices, rng = random_choices(2, products), np.random.default_rng(0)
    point = rng.normal(size=products + 2)
    matrix = information(choices, chances(choices, point))
    for step in 1e-3 * rng.normal(size=(5, products + 2)):
        low, mid, high = (plain_log_likelihood(choices, point + k * step) for k in (-1, 0, 1))
        assert step @ matrix @ step == pytest.approx(2 * mid - low - high, rel=1e-4)


@pytest.mark.parametrize(("has_outside", "share"), [(True, None), (False, None), (False, 0.4)])
def test_standard_errors_match_the_spread_of_repeated_estimates(has_outside, share):
    fits = [fit_logit(random_choices(seed, has_outside=has_outside), share) for seed in range(120)]
    spread = np.std([fit.coefficients for fit in fits], axis=0, ddof=1)
    stated = np.sqrt(np.mean([np.diag(fit.covariance) for fit in fits], axis=0))
    assert stated == pytest.approx(spread, rel=0.2, abs=1e-12)  # 3 sd of a spread of 120


@pytest.mark.parametrize(("factor", "shift"), [(1e-6, 0), (1e9, 0), (1, 1e5)])
def test_the_units_of_price_do_not_matter(factor, shift):
    choices = random_choices(3)
    scaled = replace(choices, attributes=choices.attributes * [factor, 1] + [shift, 0])
    fit, other = fit_logit(choices), fit_logit(scaled)
    assert other.log_likelihood == pytest.approx(fit.log_likelihood)
    assert other.coefficients[-2] * factor == pytest.approx(fit.coefficients[-2])


def test_a_market_share_is_met_by_the_customers_that_the_purchases_imply():
    choices = random_choices(4, has_outside=False)
    coefficients = fit_logit(choices, market_share=0.3).coefficients
    leaving = chances(replace(choices, no_purchases=np.zeros(30)), coefficients).of_outside
    assert choices.taken.sum() / (choices.customers / (1 - leaving)).sum() == pytest.approx(0.3)


def test_a_fit_to_noise_scores_worse_on_held_out_data_than_no_fit():
    choices = random_choices(5)
    noise = np.random.default_rng(0).normal(size=(90, 30))
    test = fit_logit(replace(choices, attributes=noise)).held_out
    assert test.model.log_likelihood_per_choice < test.constants_only.log_likelihood_per_choice


@pytest.mark.parametrize("has_outside", [True, False])
def test_elasticities_are_the_slopes_of_log_shares(has_outside):
    demand = Demand(np.array([3.0, 1.0]), -0.8, np.array([4.0, 2.0]), has_outside)
    change = np.log(demand.shares(demand.price * [1 + 1e-7, 1]) / demand.shares(demand.price))
    own, cross = demand.elasticities()
    assert change / 1e-7 == pytest.approx([own[0], cross[0]], rel=1e-5)


def test_conjugate_gradients_find_the_same_peak(monkeypatch):
    rng, (situation, product) = np.random.default_rng(0), np.divmod(np.arange(200), 20)
    price = rng.uniform(1, 3, (200, 1))
    taken = rng.poisson(200 * np.exp(-price[:, 0])) * 1.0
    choices = Choices(20, product, situation, taken, price, np.ones(200), None)
    dense = fit_logit(choices, 0.3).coefficients
    monkeypatch.setattr("retailsim.models.estimation.likelihood._MOST_DENSE", 0)
    assert fit_logit(choices, 0.3).coefficients == pytest.approx(dense, abs=1e-7)

"""From choices to coefficients and their covariance, with a check of identification."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ..arrays import Bools, Floats
from .choices import Choices
from .holdout import HeldOut, hold_out
from .likelihood import Chances, chances, information, maximize, ridge, row_sums


class UnidentifiedError(ValueError):
    """The likelihood has no single peak along a coefficient."""

    def __init__(self, position: int, *, unbounded: bool) -> None:
        """It is flat there, or if `unbounded` may rise for ever. Constants come before slopes."""
        super().__init__(f"coefficient {position} is not identified")
        self.position = position
        self.unbounded = unbounded


@dataclass(frozen=True)
class LogitFit:
    """The estimate: a constant for each product, then the slope of price and of each feature."""

    coefficients: Floats
    covariance: Floats
    identified: Bools
    """False where one is held at 0: for the reference product, or a feature that adds nothing."""
    log_likelihood: float
    dispersion: float
    """The factor on the covariance, above 1 where counts vary more than the model allows."""
    held_out: HeldOut | None


def fit_logit(choices: Choices, market_share: float | None = None) -> LogitFit:
    """Estimate by maximum likelihood. Every product must have been taken.

    With no outside option only differences in utility show, so the first constant is held at 0,
    unless `market_share`, the share of customers who buy, is given to set the level of them all.

    Raises:
        UnidentifiedError: The choices do not settle a constant or the price's slope, or a slope
            has no finite best value.
    """
    standard, to_given = standardized(choices)
    start = _start(standard)
    free = _identified(standard, start)
    peak = maximize(standard, start, free)
    at = chances(standard, peak)
    covariance = _covariance(standard, at, free)
    dispersion = _dispersion(standard, at, int(free.sum()))
    held_out = hold_out(standard, peak, free)
    is_constant = np.arange(len(peak)) < choices.products
    if market_share is not None:
        level, gradient = level_for_share(standard, at, market_share)
        peak, free = peak + level * is_constant, free | is_constant
        covariance += np.outer(is_constant, gradient @ covariance)  # the delta method
        covariance += np.outer(covariance @ gradient, is_constant)
    elif choices.no_purchases is None:
        to_given[is_constant] -= to_given[0]
    few = sparse.csr_array(to_given)  # nearly diagonal
    covariance = dispersion * np.asarray(few @ (few @ covariance).T)
    return LogitFit(to_given @ peak, covariance, free, at.log_likelihood, dispersion, held_out)


def standardized(choices: Choices) -> tuple[Choices, Floats]:
    """Choices with attributes centred by product and of sd 1, and the map back for coefficients.

    Every tolerance is then the same for prices in cents and in millions.
    """
    typical = choices.typical_attributes()
    centred = choices.attributes - typical[choices.product]
    sd = centred.std(axis=0)
    varies = sd > 1e-9 * np.abs(typical).max(axis=0)
    scale = np.divide(1, sd, out=np.zeros_like(sd), where=varies)
    to_given = np.diag(np.concatenate([np.ones(choices.products), scale]))
    to_given[: choices.products, choices.products :] = -typical * scale
    return replace(choices, attributes=centred * scale), to_given


def _start(choices: Choices) -> Floats:
    """Slopes of 0, and constants that about match each product's share."""
    offered = choices.by_product(choices.customers[choices.situation] * choices.availability)
    shares = choices.by_product(choices.taken) / offered
    base = (
        shares[0]
        if choices.no_purchases is None
        else choices.no_purchases.sum() / choices.customers.sum()
    )
    return np.concatenate([np.log(shares / base), np.zeros(choices.attributes.shape[1])])


def _identified(choices: Choices, start: Floats) -> Bools:
    """Which coefficients to estimate: a slope must tell something that those before it do not."""
    count = choices.products
    free = np.ones(len(start), dtype=np.bool_)
    free[0] = choices.no_purchases is not None
    whole = information(choices, chances(choices, start))
    constants = np.flatnonzero(free[:count])
    own = whole[np.ix_(constants, constants)] + ridge(choices) * np.eye(len(constants))
    mixed = whole[constants, count:]
    left = whole[count:, count:] - mixed.T @ np.linalg.solve(own, mixed)
    for slope in range(len(left)):
        free[count + slope] = left[slope, slope] > 1e3 * ridge(choices)
        if free[count + slope]:
            left = left - np.outer(left[slope], left[slope]) / left[slope, slope]
    if not free[count]:
        raise UnidentifiedError(count, unbounded=False)
    return free


def _covariance(choices: Choices, at: Chances, free: Bools) -> Floats:
    """The inverse of the information. Where only the ridge bounds it, there was no peak."""
    among, least = np.ix_(free, free), ridge(choices)
    covariance = np.zeros((len(free), len(free)))
    covariance[among] = np.linalg.inv(information(choices, at)[among] + least * np.eye(free.sum()))
    unbounded = np.flatnonzero(np.abs(np.diag(covariance)) * least > 1e-3)
    if unbounded.size:
        raise UnidentifiedError(int(unbounded[-1]), unbounded=True)
    return covariance


def _dispersion(choices: Choices, at: Chances, estimated: int) -> float:
    """Pearson's χ² for each degree of freedom if that is clearly above 1, and otherwise 1."""
    if choices.customers.max() <= 1:  # single choices cannot show it
        return 1.0
    seen, expected = choices.taken, choices.customers[choices.situation] * at.of_row
    if choices.no_purchases is not None:
        seen = np.concatenate([seen, choices.no_purchases])
        expected = np.concatenate([expected, choices.customers * at.of_outside])
    possible = expected > 1e-12
    seen, expected = seen[possible], expected[possible]
    freedom = len(seen) - int(np.count_nonzero(choices.customers)) - estimated
    if freedom <= 0:
        return 1.0
    chi_squared = float(((seen - expected) ** 2 / expected).sum())
    sd = math.sqrt(2 * freedom + (1 / expected).sum())
    return chi_squared / freedom if chi_squared > freedom + 4 * sd else 1.0


def level_for_share(choices: Choices, at: Chances, market_share: float) -> tuple[float, Floats]:
    """What to add to every constant so that this share of customers buy, and its gradient.

    With V = Σ exp(u), a situation's n purchases imply n / V no-purchases. These must come to
    (1 / share - 1) Σ n.
    """
    bought = choices.customers > 0
    lowest = at.inclusive_value[bought].min()
    no_purchases = choices.customers * np.exp(np.minimum(lowest - at.inclusive_value, 0))
    wanted = (1 / market_share - 1) * choices.customers.sum()
    weights = (no_purchases / no_purchases.sum())[choices.situation] * at.of_row
    return float(math.log(no_purchases.sum() / wanted) - lowest), -row_sums(choices, weights)

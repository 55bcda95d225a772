"""The multinomial logit's likelihood, and Newton's method on it.

Product j has the utility u = c_j + β·x + ln(availability), with x its price and features. It is
taken with the chance p = exp(u) / Σ exp(u). If no-purchases are counted, the outside option is
one more term of that sum, with u = 0. The coefficients are the constants c, then the slopes β.
"""

import logging
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Bools, Floats
from ..logit import shares_by_group
from .choices import Choices

_MOST_STEPS = 100
_MOST_DENSE = 400
_CONVERGED = 1e-10
"""The squared Newton decrement: about the squared distance left, in standard errors."""


class Chances(NamedTuple):
    """The choice probabilities under some coefficients."""

    of_row: Floats
    of_outside: Floats
    inclusive_value: Floats
    """ln Σ exp(u) in each situation."""
    log_likelihood: float


def chances(choices: Choices, coefficients: Floats) -> Chances:
    """The chance of each choice, without overflow at any size of utility."""
    constants, slopes = np.split(coefficients, [choices.products])
    utility = constants[choices.product] + choices.attributes @ slopes
    utility += np.log(choices.availability)
    outside = np.full(len(choices.starts), -np.inf if choices.no_purchases is None else 0.0)
    shares = shares_by_group(utility, choices.situation, outside)
    log_likelihood = choices.taken @ (utility - shares.inclusive_value[choices.situation])
    if choices.no_purchases is not None:
        log_likelihood -= choices.no_purchases @ shares.inclusive_value
    return Chances(*shares, float(log_likelihood))


def row_sums(choices: Choices, weights: Floats) -> Floats:
    """Σ weight × ∂u/∂coefficient over the rows."""
    return np.concatenate([choices.by_product(weights), weights @ choices.attributes])


def information(choices: Choices, at: Chances) -> Floats:
    """The Fisher information: over customers, the sum of the covariance of ∂u/∂coefficient."""
    expected = choices.customers[choices.situation] * at.of_row
    mean = choices.by_situation(at.of_row[:, None] * choices.attributes)
    spread = choices.attributes - mean[choices.situation]
    weighted = expected[:, None] * spread
    slopes = weighted.T @ spread + (mean.T * (choices.customers * at.of_outside)) @ mean
    mixed = choices.by_product(weighted)
    constants = np.diag(choices.by_product(expected)) - _shared_customers(choices, at)
    return np.block([[constants, mixed], [mixed.T, slopes]])


def _shared_customers(choices: Choices, at: Chances) -> Floats:
    """Σ customers × p_j × p_k over the situations, for each pair of products."""
    shape = len(choices.starts), choices.products
    values = np.sqrt(choices.customers)[choices.situation] * at.of_row
    table = sparse.csr_array(
        (values, choices.product, np.append(choices.starts, len(values))), shape
    )
    if len(values) < 0.1 * shape[0] * shape[1]:  # few products are on offer at once
        return np.asarray((table.T @ table).toarray(), np.float64)
    dense = np.asarray(table.toarray(), np.float64)
    return dense.T @ dense


def ridge(choices: Choices) -> float:
    """A curvature just above rounding error, which keeps the information invertible."""
    return 1e-13 * max(float(choices.customers.sum()), 1e4)


def _newton_step(
    choices: Choices, at: Chances, free: Bools, gradient: Floats, floor: float
) -> Floats:
    """Among many products it is found by conjugate gradients, in time linear in the rows."""
    if choices.products <= _MOST_DENSE:
        whole = information(choices, at)[np.ix_(free, free)]
        return np.asarray(np.linalg.solve(whole + floor * np.eye(len(whole)), gradient))
    from scipy.sparse.linalg import LinearOperator, cg

    expected, move = choices.customers[choices.situation] * at.of_row, np.zeros(len(free))

    def times_information(vector: Floats) -> Floats:
        move[free] = vector
        utility = move[choices.product] + choices.attributes @ move[choices.products :]
        utility -= choices.by_situation(at.of_row * utility)[choices.situation]
        return np.asarray(row_sums(choices, expected * utility)[free] + floor * vector)

    sizes = np.append(choices.by_product(expected), expected @ choices.attributes**2)[free] + floor
    operator = LinearOperator((len(sizes),) * 2, times_information, dtype=np.float64)
    return np.asarray(cg(operator, gradient, rtol=1e-10, M=sparse.diags_array(1 / sizes))[0])


def maximize(choices: Choices, start: Floats, free: Bools, penalty: float = 0.0) -> Floats:
    """Move the `free` coefficients to the peak of log-likelihood - penalty × Σ coefficient² / 2.

    The function is concave, so Newton's steps, halved until they gain, reach the global peak.
    """
    point, at = start, chances(choices, start)
    for number in range(_MOST_STEPS):
        logging.getLogger(__name__).info("step %d: log-likelihood %.2f", number, at.log_likelihood)
        residual = choices.taken - choices.customers[choices.situation] * at.of_row
        gradient = row_sums(choices, residual) - penalty * point
        step = np.zeros_like(point)
        step[free] = _newton_step(choices, at, free, gradient[free], penalty + ridge(choices))
        if gradient @ step < _CONVERGED:
            return point + step
        height = at.log_likelihood - penalty * (point @ point) / 2
        least = height - 1e-12 * abs(height)  # close to the peak, gains are rounding error
        for trial in (point + step / 2**halvings for halvings in range(60)):
            at = chances(choices, trial)
            if at.log_likelihood - penalty * (trial @ trial) / 2 >= least:
                break
        point = trial
    return point

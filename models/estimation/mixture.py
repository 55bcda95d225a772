"""The likelihood of a latent class logit, in which a customer keeps her class on all occasions.

With L_ic the chance of customer i's choices under the logit of class c, and π_c that class's share,
the log-likelihood is Σ_i ln Σ_c π_c L_ic. Her posterior chance of the class is h_ic ∝ π_c L_ic.

A point has a row for each class: the logit's free coefficients, then ln π up to a constant.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from ..arrays import Bools, Floats
from ..logit import log_sum
from .choices import Choices
from .likelihood import chances, information

_LARGEST_UTILITY = 300.0


class Mixture:
    """Single choices whose customers are known. `free` marks the coefficients to estimate."""

    def __init__(self, choices: Choices, free: Bools) -> None:
        assert choices.customer is not None
        customer = np.unique(choices.customer, return_inverse=True)[1]
        self.choices, self.customer, self.free = choices, customer, free
        rows, ones = np.arange(len(choices.product)), np.ones(len(choices.product))
        constants = sparse.csr_array((ones, (rows, choices.product)), (len(rows), choices.products))
        design = sparse.hstack([constants, sparse.csr_array(choices.attributes)], format="csr")
        self._design = design[:, np.flatnonzero(free)]
        self._transposed = self._design.T.tocsr()
        self._owner = customer[choices.situation]
        self._by_situation = sparse.csr_array((choices.availability, (choices.situation, rows)))
        self._by_customer = sparse.csr_array(
            (choices.customers, (customer, np.arange(len(customer))))
        )
        self._taken = self._summed(choices.taken)
        self._offset = np.bincount(self._owner, choices.taken * np.log(choices.availability))
        self.occasions = np.bincount(customer, choices.customers)

    def only(self, customers: Bools) -> "Mixture":
        """The choices of these customers."""
        return Mixture(self.choices.only(customers[self._owner]), self.free)

    def posterior(self, point: Floats) -> tuple[Floats, Floats]:
        """Each customer's log-likelihood, and her chance of each class."""
        return self._terms(point)[:2]

    def coefficients(self, row: Floats) -> Floats:
        """All of a class's coefficients, with 0 for those that are not free."""
        coefficients = np.zeros(len(self.free))
        coefficients[self.free] = row[:-1]
        return coefficients

    def climb(self, start: Floats, penalty: float, steps: int) -> tuple[float, Floats]:
        """The height and place of a peak of log-likelihood - penalty × Σ coefficient² / 2."""
        unit = np.append(np.ones(start.shape[1] - 1), 3.0)  # shares rest on fewer observations

        def loss(flat: Floats) -> tuple[float, Floats]:
            point = flat.reshape(start.shape) * unit
            each, posterior, of_row = self._terms(point)
            expected = self._transposed @ (of_row * posterior[self._owner])
            slope = np.column_stack(
                [posterior.T @ self._taken - expected.T, (posterior - shares_of(point)).sum(axis=0)]
            )
            height = each.sum() - penalty * (point**2).sum() / 2
            return -height, ((penalty * point - slope) * unit).ravel()

        options: Any = {"maxiter": steps, "ftol": 1e-13, "gtol": 1e-6, "maxcor": 30}
        best = minimize(loss, (start / unit).ravel(), jac=True, method="L-BFGS-B", options=options)
        return -float(best.fun), best.x.reshape(start.shape) * unit

    def scores(self, point: Floats) -> Floats:
        """By class and customer: the gradient of ln L_ic in the class's coefficients."""
        return np.array([self._taken - self._summed(each) for each in self._terms(point)[2].T])

    def weighted(self, weight: Floats) -> Choices:
        """The choices, with each customer counted so many times."""
        choices, nothing = self.choices, self.choices.no_purchases
        return replace(
            choices,
            taken=choices.taken * weight[self._owner],
            no_purchases=None if nothing is None else nothing * weight[self.customer],
        )

    def class_information(self, row: Floats, weight: Floats) -> Floats:
        """The information on one class's coefficients, where customers have these weights."""
        weighted = self.weighted(weight)
        whole = information(weighted, chances(weighted, self.coefficients(row)))
        return whole[np.ix_(self.free, self.free)]

    def information(self, point: Floats) -> Floats:
        """The observed information: that with known classes, less the score's variance."""
        (count, width), shares = point.shape, shares_of(point)
        posterior, scores = self.posterior(point)[1], self.scores(point)
        known = np.zeros((count, width, count, width))
        known[:, -1, :, -1] = len(posterior) * (np.diag(shares) - np.outer(shares, shares))
        mean = np.zeros((len(posterior), count, width))
        for k, weight in enumerate(posterior.T):
            own = np.column_stack([scores[k], np.ones(len(weight))])
            mean[:, k] = weight[:, None] * own
            known[k, :-1, k, :-1] = self.class_information(point[k], weight)
            known[k, :, k, :] -= own.T @ mean[:, k]
        flat = mean.reshape(len(posterior), -1)
        return np.asarray(known.reshape(point.size, -1) + flat.T @ flat)

    def _summed(self, weight: Floats) -> Floats:
        """By customer: Σ weight × ∂u/∂coefficient over her rows."""
        rows = sparse.csr_array((weight, (self._owner, np.arange(len(weight)))))
        return np.asarray((rows @ self._design).toarray())

    def _terms(self, point: Floats) -> tuple[Floats, Floats, Floats]:
        """The log-likelihoods, the posteriors, and by row and class the choices expected."""
        choices, coefficients = self.choices, point[:, :-1].T
        utility = self._design @ coefficients
        beyond = max(np.abs(utility).max() - _LARGEST_UTILITY, 0.0)
        odds = np.exp(np.clip(utility, -_LARGEST_UTILITY, _LARGEST_UTILITY) if beyond else utility)
        total = self._by_situation @ odds + (choices.no_purchases is not None)
        joint = self._taken @ coefficients - self._by_customer @ np.log(total)
        joint += point[:, -1] - log_sum(point[:, -1]) - beyond * self.occasions[:, None]
        each = log_sum(joint)
        of_row = odds * (self._by_situation.T @ (choices.customers[:, None] / total))
        return each[:, 0] + self._offset, np.exp(joint - each), of_row


def shares_of(point: Floats) -> Floats:
    """Each class's share of the customers."""
    return np.exp(point[:, -1] - log_sum(point[:, -1]))

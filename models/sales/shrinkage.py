"""Solving for slopes that are shrunk to the category's, by as much as the data call for.

Each product's slopes are normal around the category's, with a variance that is estimated too
(empirical Bayes). The best sellers have a slot each and are solved for together. The others share
a slot, and each then moves from it by its own data, as none is large enough to move its rivals.
"""

import numpy as np

from ..arrays import Floats
from .equations import Equations

LEAST_NEST_COEFFICIENT = 0.1
_MOST_SLOTS = 60
_MOST_STEP, _MOST_SLOPE = 4.0, 30.0  # times the range; wild sales would make the steps diverge
_NEST_PRIOR = 0.7, 0.4  # mean and sd
_PRICE_PRIOR = -2.0, 10.0  # of the category's slope
_FEATURE_SD = 3.0  # of the category's slope, times the feature's range


class Unknowns:
    """The slopes and the nest coefficient, as they stand."""

    def __init__(self, sold: Floats, scale: Floats, *, has_nest: bool) -> None:
        """`sold` is by product, and `scale` is each attribute's range."""
        self.slot = np.minimum(np.argsort(np.argsort(-sold, kind="stable")), _MOST_SLOTS)
        self._members, self._scale = np.bincount(self.slot), scale
        self._nest_prior = _NEST_PRIOR if has_nest else (1.0, 1e-9)
        self.values = np.append(np.zeros(len(self._members) * len(scale)), self._nest_prior[0])
        """In the order of `Equations`."""
        self._own = np.zeros((len(sold), len(scale)))
        self.own_variance = np.zeros_like(self._own)
        """By product and attribute: that of its move from a shared slot."""
        self._spread = (0.5 / scale) ** 2

    @property
    def slopes(self) -> Floats:
        """By product and attribute."""
        return np.asarray(self.values[:-1].reshape(-1, len(self._scale))[self.slot] + self._own)

    def solve(self, found: Equations) -> None:
        """Take one step, and set the prior's `precision` and the posterior variance, `inverse`."""
        mean, self.precision = self._prior()
        self.inverse = np.linalg.inv(found.information + self.precision)
        pull = found.scores.sum(axis=0) - self.precision @ (self.values - mean)
        values = self.values + self.inverse @ pull
        nest = np.clip(values[-1], LEAST_NEST_COEFFICIENT, 1.0)
        values -= (values[-1] - nest) * self.inverse[-1] / self.inverse[-1, -1]
        scale, step = np.tile(self._scale, len(self._members)), (values - self.values)[:-1]
        slopes = self.values[:-1] + step / max(abs(step * scale).max() / _MOST_STEP, 1.0)
        self.values = np.append(np.clip(slopes, -_MOST_SLOPE / scale, _MOST_SLOPE / scale), nest)
        shares_slot = (self._members[self.slot] > 1)[:, None]
        inverse = np.linalg.inv(found.own_information + np.diag(1 / self._spread))
        step = np.einsum("jab,jb->ja", inverse, found.own_scores - self._own / self._spread)
        self._own = (self._own + step.clip(-1 / self._scale, 1 / self._scale)) * shares_slot
        # What the slot's products have in common was in the step above.
        self._own = (self._own - self._own.sum(axis=0) / self._members[-1]) * shares_slot
        self.own_variance = np.einsum("jaa->ja", inverse) * shares_slot

    def update_spread(self) -> None:
        """MacKay's update, as if two more products were a quarter of the category's slope off."""
        attributes, alone = len(self._scale), self._members == 1
        slopes = self.values[:-1].reshape(-1, attributes)
        guess = (0.25 * self._members @ slopes / len(self.slot)) ** 2 + (0.1 / self._scale) ** 2
        blocks = [
            self.inverse[k:-1:attributes, k:-1:attributes][alone][:, alone]
            for k in range(attributes)
        ]
        unknown = (
            np.array([each.trace() - each.sum() / len(each) for each in blocks]) / self._spread
        )
        squares = alone.sum() * slopes[alone].var(axis=0)
        self._spread = (squares + 2 * guess) / (np.maximum(alone.sum() - 1 - unknown, 0.0) + 2)

    def _prior(self) -> tuple[Floats, Floats]:
        attributes = len(self._scale)
        mean, precision = np.zeros(len(self.values)), np.zeros((len(self.values),) * 2)
        mean[:-1:attributes], mean[-1] = _PRICE_PRIOR[0], self._nest_prior[0]
        for k, (spread, scale) in enumerate(zip(self._spread, self._scale, strict=True)):
            common = _FEATURE_SD / scale if k else _PRICE_PRIOR[1]
            covariance = np.diag(spread / self._members) + common**2
            precision[k:-1:attributes, k:-1:attributes] = np.linalg.inv(covariance)
        precision[-1, -1] = self._nest_prior[1] ** -2
        return mean, precision

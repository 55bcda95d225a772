"""A seller's best prices where some customers follow a nested logit, by L-BFGS-B on log prices."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from .mixed_logit import MixedLogit
from .nested_demand import NestedLogitDemand

_REACH = 1e4
"""A price without bounds stays within this factor of the usual one, or of its cost."""
_SAME = 1e-7


class NestedResponder(NamedTuple):
    """Best responses for a firm with the offers `own`, which may reprice those that are `free`."""

    nested: Sequence[tuple[NestedLogitDemand, Ints]]
    """Those segments, each with the offers that it sees."""
    others: MixedLogit | None
    cost: Floats
    own: Bools
    free: Bools
    min_price: Floats
    max_price: Floats

    def respond(self, price: Floats) -> Floats:
        """The nearest peak."""
        return self._peak(price)[1]

    def search(self, price: Floats) -> Floats:
        """The highest of the peaks near these prices, near the usual ones and near the highest."""
        most, best = self._peak(price)
        usual = self._usual()
        for start in usual, np.where(self.max_price < np.inf, self.max_price, 2 * usual):
            profit, found = self._peak(np.where(self.free, start, price))
            if profit > most + 1e-6 * abs(most):
                most, best = profit, found
        return best

    def _usual(self) -> Floats:
        usual = self.cost.copy()
        for segment, seen in self.nested:
            usual[seen] = np.maximum(usual[seen], segment.utility.usual_price)
        return np.where(usual > 0, usual, 1.0)

    def _peak(self, start: Floats) -> tuple[float, Floats]:
        from scipy.optimize import minimize

        free, usual, price = self.free, self._usual()[self.free], np.array(start, dtype=np.float64)
        high = np.minimum(self.max_price[free], np.maximum(usual * _REACH, self.min_price[free]))
        low = np.minimum(np.maximum(self.min_price[free], usual / _REACH), high)
        price[free] = np.clip(price[free], low, high)
        profit, demand, _ = self._profit(price)
        if not (revenue := demand[free] * price[free]).sum() > 0 or not (high > 0).all():
            return profit, price
        # Curvature in a log price is in proportion to revenue, so these units precondition it.
        unit, first = 0.1 / np.sqrt(np.maximum(revenue / revenue.sum(), 1e-8)), price[free]

        def loss(moves: Floats) -> tuple[float, Floats]:
            price[free] = first * np.exp(unit * moves)
            height, _, slope = self._profit(price)
            return 100 * (profit - height) / revenue.sum(), -100 * slope[
                free
            ] * unit / revenue.sum()

        bounds = np.log(np.column_stack([low, high]) / first[:, None]) / unit[:, None]
        options: Any = {"ftol": 1e-14, "gtol": 1e-8, "maxiter": 200}
        best = minimize(
            loss, 0 * first, jac=True, method="L-BFGS-B", bounds=bounds, options=options
        )
        found = first * np.exp(unit * best.x)
        for exact in first, low, high:  # so that a price that stays, or rests on a bound, says so
            found = np.where(abs(found - exact) <= _SAME * exact, exact, found)
        price[free] = found
        return self._profit(price)[0], price

    def _profit(self, price: Floats) -> tuple[float, Floats, Floats]:
        """The firm's profit, each offer's demand, and the profit's gradient in the log prices."""
        posted = np.where(price < np.inf, price, 0.0)
        margin = (posted - self.cost) * self.own
        demand, slope = np.zeros((2, len(price)))
        for segment, seen in self.nested:
            demand[seen] += segment.arrivals * segment.shares(price[seen])
            slope[seen] += segment.slope(price[seen], margin[seen])
        if self.others is not None:
            demand += self.others.demand(price)
            slope += self.others.slope(price, margin) * posted
        return float(margin @ demand), demand, slope + demand * posted * self.own

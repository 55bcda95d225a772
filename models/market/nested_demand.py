"""What planners expect of nested-logit customers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats
from ..nested_logit.shares import Moments, Nests, share_moments, weight_of
from ..nested_logit.shocks import MOST_LIFT, mean_lift
from ..nested_logit.utility import NestedUtility
from .mixed_logit import MixedLogit

_DRIFT_STEP = 1.03  # periods whose drift is this alike share one integral
_LEAST_ELASTICITY = 0.05


@dataclass(frozen=True)
class NestedLogitDemand:
    """Prices are planned on mean weights in an average period, and orders on `moments`."""

    utility: NestedUtility
    arrivals_by_period: Floats
    near: Floats | None = None
    """The prices at which `types` is right; by default the usual ones."""

    @cached_property
    def arrivals(self) -> float:
        """The mean number in an average period."""
        return float(self.arrivals_by_period.mean())

    def shares(self, price: Floats) -> Floats:
        """With each product's weight at its mean over the shocks and the periods."""
        own = self.utility
        lift = mean_lift(own.price_lift(price), own.shocks.lift_variance)
        utility = np.where(price < np.inf, self._appeal + lift, -np.inf)
        return self._nests.shares(utility, np.array([own.no_purchase_utility]))

    def is_exact(self, price: Floats) -> bool:
        """Without shocks, whose mean is a numerical integral."""
        return not self.has_shocks

    @cached_property
    def has_shocks(self) -> bool:
        """Whether any has a size."""
        return bool(np.any(self.utility.shocks))

    def moments(self, price: Floats) -> Moments:
        """By period and offer. `price` is by offer, or by period and offer."""
        own, periods = self.utility, np.arange(len(self.arrivals_by_period)) + 1
        changing = max(len(own.promotion), len(own.available), len(periods) * (price.ndim > 1))
        drifts = any(shock.drift_sd.any() for shock in own.shocks)
        alike = np.rint(_DRIFT_STEP ** np.rint(np.log(periods) / np.log(_DRIFT_STEP))) * drifts
        alike = np.where(periods <= changing, periods, np.maximum(alike, changing)).astype(np.int64)
        distinct, place = np.unique(alike, return_inverse=True)
        lift, ahead = own.lift(price, distinct), distinct[:, None]
        found = share_moments(
            own.base(price, distinct) + mean_lift(lift, own.shocks.lift_variance),
            own.shocks.product_variance(ahead, lift),
            np.full(len(distinct), own.no_purchase_utility),
            own.shocks.category_variance(ahead)[:, 0],
            own.nest,
            own.nest_coefficient,
        )
        return Moments(found.mean[place], found.log_variance[place])

    def slope(self, price: Floats, worth: Floats) -> Floats:
        """The gradient of Σ worth × demand in the log prices.

        With shares P, and q within the nest, ∂ log P_k / ∂ v_j = [k = j] - (1 - λ) q_j - λ P_j,
        where the middle term is only for a k in j's nest.
        """
        share, nests, coefficient = self.shares(price), self._nests.offers, self._nests.coefficient
        in_nest = nests.total(share * worth) / np.maximum(nests.total(share), 1e-300)
        by_utility = share * (worth - (1 - coefficient) * in_nest - coefficient * (share @ worth))
        return np.asarray(-self.arrivals * by_utility * self._sensitivity(price))

    def types(self, listed: Bools) -> MixedLogit:
        """A type for each offer, with its demand and its own elasticity at the prices `near`."""
        price = np.where(
            listed, self.utility.usual_price if self.near is None else self.near, np.inf
        )
        share, coefficient = self.shares(price).clip(0, 1 - 1e-9), self._nests.coefficient
        in_nest = share / np.maximum(self._nests.offers.total(share), 1e-300)
        elasticity = self._sensitivity(price) * (
            1 - (1 - coefficient) * in_nest - coefficient * share
        )
        offers = np.flatnonzero(share > 0)
        share, price = share[offers], price[offers]
        scale = (
            np.maximum(price, 1e-9)
            * (1 - share)
            / np.maximum(elasticity[offers], _LEAST_ELASTICITY)
        )
        worth, ones = price + scale * np.log(share / (1 - share)), np.ones(len(offers))
        return MixedLogit(
            self.arrivals * ones, scale, 0 * ones, np.arange(len(offers)), offers, worth, ones
        )

    def _sensitivity(self, price: Floats) -> Floats:
        """How fast the log of the mean weight falls with the log of the price."""
        own = self.utility
        lift = own.price_lift(price)
        return np.asarray(
            own.price_sensitivity * (1 + own.shocks.lift_variance * lift * (abs(lift) < MOST_LIFT))
        )

    @cached_property
    def _nests(self) -> Nests:
        return Nests.of(0 * self.utility.nest, self.utility.nest, self.utility.nest_coefficient)

    @cached_property
    def _appeal(self) -> Floats:
        """With the mean effect of promotions and availability."""
        own, customers = self.utility, self.arrivals_by_period + 1e-300
        periods = np.arange(min(max(len(own.promotion), len(own.available)), len(customers))) + 1
        share = np.add.reduceat(customers, periods - 1) / customers.sum()
        promoted = own.base(own.usual_price, periods) + own.lift(own.usual_price, periods)
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(share @ weight_of(promoted)))

"""The best price for the bundle, beside components whose prices are set.

Number the components on sale by rising threshold t = r / q. While T lies from t_j to t_j+1,

    profit = Σ_{i ≤ j} G(t_i) (r_i - c_i) + G(T) (T (Q - Q_j) - (C - C_j)).

So the best T is some t_j, or a local peak of G(T) (T - s_j) for s_j = (C - C_j) / (Q - Q_j). Those
peaks do not depend on the prices, and are found once.
"""

import numpy as np

from ..arrays import Floats
from ..quality.choice import upgrade_share
from ..quality.thresholds import thresholds_for
from .suite import PriceMenu, Suite

_CELLS = 1_000_000


class BundlePricer:
    """Prices the bundle when the components sell at any multiple of the prices `pattern`."""

    def __init__(self, suite: Suite, pattern: Floats) -> None:
        listed = np.flatnonzero(pattern < np.inf)
        order = listed[np.argsort(pattern[listed] / suite.quality[listed], kind="stable")]
        self._suite, self._pattern, self._order = suite, pattern, order
        self._beyond = suite.quality_beyond(order)
        self._extra_cost = suite.bundle_cost - np.cumsum(np.append(0.0, suite.cost[order]))
        adds = self._beyond > 0
        slopes = self._extra_cost[adds] / self._beyond[adds]
        self._peaks = thresholds_for(suite.valuation).peaks(slopes)
        self._peak_reach = suite.valuation.at_least(self._peaks)

    def profit(self, multiples: Floats, *, bundling: bool) -> Floats:
        """The profit from a customer at each multiple, with the best bundle or with none."""
        parts = 1 + len(multiples) * (len(self._order) + len(self._peaks) * bundling) // _CELLS
        return np.concatenate(
            [
                self._options(part)[0].max(axis=1) if bundling else self._earned(part)[1][:, -1]
                for part in np.array_split(multiples, parts)
            ]
        )

    def menu(self, multiple: float = 1.0) -> PriceMenu:
        """The components at this multiple, and the bundle at its best price if it adds profit."""
        price = multiple * self._pattern
        (profit,), (threshold,) = self._options(np.array([multiple]))
        best = int(profit.argmax())
        if profit[best] <= profit[0] + 1e-12 * abs(profit[0]):
            return PriceMenu(price)
        basket = np.maximum(threshold[best] * self._suite.quality - price, 0.0).sum()
        return PriceMenu(price, float(threshold[best] * self._suite.bundle_quality - basket))

    def _earned(self, multiples: Floats) -> tuple[Floats, Floats]:
        """By multiple: each G(t_i), and what the first j components earn if there is no bundle."""
        quality, cost = self._suite.quality[self._order], self._suite.cost[self._order]
        price = multiples[:, None] * self._pattern[self._order]
        reach = upgrade_share(self._suite.valuation, price / quality, quality, price)
        return reach, np.pad(np.cumsum(reach * (price - cost), axis=1), ((0, 0), (1, 0)))

    def _options(self, multiples: Floats) -> tuple[Floats, Floats]:
        """By multiple: the profit and the T of each candidate. The first is to have no bundle."""
        kinks = (self._pattern / self._suite.quality)[self._order]
        reach, earned = self._earned(multiples)

        def profit(piece: np.ndarray, threshold: Floats, share: Floats) -> Floats:
            margin = threshold * self._beyond[piece] - self._extra_cost[piece]
            return np.asarray(np.take_along_axis(earned, piece, axis=1) + share * margin)

        at_kinks = multiples[:, None] * kinks
        by_kink = profit(np.arange(len(kinks))[None, :], at_kinks, reach)
        with np.errstate(over="ignore"):  # beside a price of next to 0, a peak is past every kink
            pieces = np.searchsorted(kinks, self._peaks / multiples[:, None])
        # A bundle that adds nothing to the last basket is taken from the last kink on, or never.
        by_peak = np.where(
            self._beyond[pieces] > 0, profit(pieces, self._peaks, self._peak_reach), -np.inf
        )
        at_peaks = np.broadcast_to(self._peaks, pieces.shape)
        never = np.full((len(reach), 1), np.inf)
        return np.hstack([earned[:, -1:], by_kink, by_peak]), np.hstack([never, at_kinks, at_peaks])

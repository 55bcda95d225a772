"""Pricing one step in quality: H(s) = max over t of G(t) (t - s), reached at t(s).

The best t is where a line of slope s touches the concave hull of the points (G(t), t G(t)). So one
table of that hull finds the global maximum for every s, however many peaks there are.
"""

from functools import lru_cache

import numpy as np
from scipy.special import expit

from ..arrays import Floats, Ints
from ..distributions import Distribution
from ..search import Peak, maximize
from .hull import lower_hull

_MOST_REFINED = 2_000


class Thresholds:
    """The best thresholds for one distribution of valuations."""

    def __init__(self, valuation: Distribution) -> None:
        self.valuation = valuation
        self.grid = _grid(valuation)
        self._reach = reach = valuation.at_least(self.grid)
        self._corners = lower_hull(reach, -reach * self.grid)[::-1]
        revenue = (reach * self.grid)[self._corners]
        self._switches = np.diff(revenue) / np.diff(reach[self._corners])

    def best(self, slopes: Floats) -> Peak:
        """t(s) and H(s) for each slope. H is 0 where no threshold earns anything."""
        points = self._nearest(slopes)
        at, value = self._refined(points, slopes, 1)
        return Peak(at, np.maximum(value, 0.0))

    def paying(self, slopes: Floats) -> Floats:
        """t(s) for each slope, or infinity where the step earns nothing and so is not sold."""
        threshold, gain = self.best(slopes)
        return np.where(gain > 0, threshold, np.inf)

    def price_alone(self, quality: Floats, cost: Floats) -> Floats:
        """The best price of each product if it were the only one on sale, q t(c / q)."""
        return quality * self.paying(cost / quality)

    def gain(self, slopes: Floats, *, among: int) -> Floats:
        """H(s), for some of `among` slopes. If those are many, the table alone gives it to 1e-5."""
        if among <= _MOST_REFINED:
            return self.best(slopes).value
        points = self._nearest(slopes)
        return np.maximum(self._reach[points] * (self.grid[points] - slopes), 0.0)

    def peaks(self, slopes: Floats) -> Floats:
        """Every threshold at which G(t) (t - s) has a local maximum, for any of these slopes."""
        if self.valuation.atoms is not None:
            return self.grid
        stride = 8
        points = np.append(np.arange(0, len(self.grid) - 1, stride), len(self.grid) - 1)
        values = self._reach[points] * (self.grid[points] - slopes[:, None])
        rises = np.diff(values, prepend=-np.inf, append=-np.inf) > 0
        slope, point = np.nonzero(rises[:, :-1] & ~rises[:, 1:])
        return np.unique(self._refined(points[point], slopes[slope], stride).at)

    def _nearest(self, slopes: Floats) -> Ints:
        return self._corners[np.searchsorted(self._switches, slopes)]

    def _refined(self, points: Ints, slopes: Floats, stride: int) -> Peak:
        """The highest point within `stride` places of each point of the grid."""
        at = self.grid[points]
        if self.valuation.atoms is not None or not len(points):
            return Peak(at, self._reach[points] * (at - slopes))
        high = self.grid[np.minimum(points + stride, len(self.grid) - 1)]
        low = np.clip(slopes, self.grid[np.maximum(points - stride, 0)], high)
        near = maximize(
            lambda t: self.valuation.at_least(t) * (t - slopes[:, None]),
            np.linspace(low, high, 9, axis=1),
            peaks=1,
            zooms=6,
        )
        at = self._stationary(near.at, slopes, 1e-4 * (high - low))
        return Peak(at, self.valuation.at_least(at) * (at - slopes))

    def _stationary(self, near: Floats, slopes: Floats, within: Floats) -> Floats:
        """Where G = f (t - s), if that is close. A peak is too flat to place well by its height."""
        sides = np.array([np.maximum(near - within, self.grid[0]), near + within])
        with np.errstate(all="ignore"):
            left, right = self.valuation.at_least(sides) - self.valuation.pdf(sides) * (
                sides - slopes
            )
            root = sides[0] + (sides[1] - sides[0]) * left / (left - right)
        return np.where((left > 0) & (right < 0), root, near)


@lru_cache(maxsize=32)
def thresholds_for(valuation: Distribution) -> Thresholds:
    """The table for a distribution, which is made once."""
    return Thresholds(valuation)


def _grid(valuation: Distribution) -> Floats:
    """Thresholds of 0 or more: each atom, or else quantiles with both ends and the far tail."""
    if valuation.atoms is not None:
        return np.unique(np.maximum(valuation.atoms, 0.0))
    odds = np.concatenate(
        [np.arange(-20, -8, 0.1), np.arange(-8, 12, 0.005), np.arange(12, 34, 0.1)]
    )
    body = valuation.quantile(expit(odds))
    tail = body[-1] + (body[-1] - body[-50]) * np.geomspace(0.02, 1e6, 400)
    low, high = valuation.support
    points = np.concatenate([[low], body, np.minimum(tail, high)])
    points = np.unique(np.maximum(points, 0.0))
    # Past the first point that nobody reaches, there is nothing more to learn.
    return points[: np.count_nonzero(valuation.at_least(points) > 1e-280) + 1]

"""The sizes of the shocks, from how far the model's forecasts missed within the history.

The variance of a series' log rate, h periods ahead, is fitted as

    v (a + b lift² + d h) + c / level + the variance of the level,

where v is its product's variance around a trend seen in hindsight. So promotions may be harder to
forecast (b), slow sellers may sell in lumps (c), and the level may drift (d). Covariances between
series then tell how much of it a product shares with other stores, and with other products.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..nested_logit.shocks import Shock, Shocks
from .grid import SalesGrid
from .misses import Misses
from .nest import Response
from .slopes import ResponseEstimate
from .sums import ratio
from .tracking import Tracked

MOST_LIFT_VARIANCE = 0.25
"""With more, a dearer product could have the higher mean weight."""
_MOST_VARIANCE = 2.0
_MOST_DRIFT = 0.05
_LEAST_VARIANCE = 1e-3
_USUAL_DRIFT = 0.01
_DRIFT_PERIODS = 26
"""With so long a history, its own d and `_USUAL_DRIFT` count equally."""


class _Scopes(NamedTuple):
    """A variance, split as `Shocks` are."""

    category: Floats
    local_category: Floats
    product: Floats
    local_product: Floats


def fit_shocks(
    grid: SalesGrid, estimate: ResponseEstimate, exposure: Floats, tracked: Tracked
) -> Shocks:
    """By series, given the exposure and the levels that the estimate leads to."""
    response, level = estimate.response, tracked.level[:, -1]
    variance = np.maximum(estimate.variance, _LEAST_VARIANCE)[grid.product]
    misses = Misses(grid, exposure, response.lift(grid), tracked, variance, estimate.inflation)
    a, b, c, d = sizes = misses.sizes()
    trust = grid.periods**2 / (grid.periods**2 + _DRIFT_PERIODS**2)
    d = max(trust * d + (1 - trust) * _USUAL_DRIFT, _USUAL_DRIFT / 10)
    present, growth = misses.correlations(sizes)
    damping = _damping(grid, response, level)
    noise = _Scopes(*np.minimum(_split(a * variance, present, damping), _MOST_VARIANCE))
    drift = _Scopes(*np.minimum(_split(d * variance, growth, damping), _MOST_DRIFT))
    shared = float(ratio(noise.product.sum(), noise.product.sum() + noise.local_product.sum()))
    unknown = np.full(grid.products.count, np.inf)
    np.minimum.at(unknown, grid.product, shared * tracked.variance[:, -1])
    unknown, promoted = unknown[grid.product], np.minimum(b * variance, MOST_LIFT_VARIANCE)
    passed_on = (1 - response.buying_share) ** 2
    return Shocks(
        Shock.of(noise.category / passed_on, drift.category / passed_on),
        Shock.of(noise.local_category / passed_on, drift.local_category / passed_on),
        Shock.of(noise.product, drift.product, unknown, shared * promoted),
        Shock.of(
            noise.local_product + np.minimum(c / level, _MOST_VARIANCE),
            drift.local_product,
            tracked.variance[:, -1] - unknown,
            (1 - shared) * promoted,
        ),
    )


def _damping(grid: SalesGrid, response: Response, level: Floats) -> float:
    """The share of the variance of products' shocks that never shows in their sales.

    Shocks e move log sales by e_j - κ Σ q e, where q are shares and κ = 1 - λ (1 - s). That takes
    (2κ - κ²) Σ q² of their variance from each variance, and from each covariance too.
    """
    share = ratio(level * grid.presence, grid.stores.total(level * grid.presence))
    passed_on = response.nest_coefficient * (1 - response.buying_share)
    return (1 - passed_on**2) * float(grid.stores.sum(share**2).mean())


def _split(total: Floats, correlations: Floats, damping: float) -> _Scopes:
    """`correlations` are those of `Misses`."""
    chain, store, product = correlations
    in_category = 0.0 if np.isnan(store) else float(np.clip(store + (1 - store) * damping, 0, 1))
    shared = 0.5 if np.isnan(product) else float(np.clip(product, 0, 1))
    in_both = shared * in_category if np.isnan(chain) else chain + (shared - chain) * damping
    in_both = float(np.clip(in_both, max(in_category + shared - 1, 0), min(in_category, shared)))
    # The correlations were weighted toward the series that vary least.
    category = np.full(len(total), in_category / np.mean(1 / np.maximum(total, 1e-12)))
    own = np.maximum(total - category, (1 - in_category) * total / 2) / (1 - damping)
    of_category = float(ratio(in_both, in_category))
    of_own = float(np.clip(ratio(shared - in_both, 1 - in_category), 0, 1))
    return _Scopes(
        of_category * category, (1 - of_category) * category, of_own * own, (1 - of_own) * own
    )

"""Mixed bundling, in which each component has its own price.

Put the components in some order. The baskets of the first j, and then the bundle, make a ladder of
products at the points (Q_j, C_j). Its best chain is the lower convex hull of those points. With the
components in order of rising c / q, no menu of any shape earns more.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Ints
from ..quality.hull import hull_from_origin
from ..quality.thresholds import thresholds_for
from ..vertical_assortment import planners as assortment
from ..vertical_assortment.ladder import Ladder
from .suite import PriceMenu, Suite

# Running totals are rounded, so slopes that are the same can differ by about this share.
_SAME = 1e-9

_Search = Callable[[Ladder], Ints]


def optimal(suite: Suite) -> PriceMenu:
    """The best menu, in O(n log n)."""
    order = np.argsort(suite.cost / suite.quality, kind="stable")
    return _menu(suite, order, lambda baskets: np.arange(len(baskets)))


def backward_search(suite: Suite) -> PriceMenu:
    """The best menu under which customers take components by falling quality, in O(n²)."""
    return _menu(suite, _best_first(suite), _least_slopes)


def shortest_path(suite: Suite) -> PriceMenu:
    """The same menu, by the O(n³) network of pairs of baskets."""
    return _menu(
        suite,
        _best_first(suite),
        lambda baskets: np.flatnonzero(assortment.shortest_path(baskets) < np.inf),
    )


def no_bundling(suite: Suite) -> PriceMenu:
    """Each component that can earn something, at its best price."""
    return PriceMenu(thresholds_for(suite.valuation).price_alone(suite.quality, suite.cost))


def pure_bundling(suite: Suite) -> PriceMenu:
    """The bundle alone, if it can earn something."""
    quality, cost = np.array([suite.bundle_quality]), np.array([suite.bundle_cost])
    price = thresholds_for(suite.valuation).price_alone(quality, cost)
    return PriceMenu(suite.nothing().price, float(price[0]))


def _best_first(suite: Suite) -> Ints:
    return np.lexsort((suite.cost, -suite.quality))


def _least_slopes(baskets: Ladder) -> Ints:
    """From the origin, jump again and again to the farthest basket of least slope."""
    quality, cost = np.append(0.0, baskets.quality), np.append(0.0, baskets.cost)
    chain = [0]
    while (ahead := np.flatnonzero(quality > quality[chain[-1]])).size:
        slopes = (cost[ahead] - cost[chain[-1]]) / (quality[ahead] - quality[chain[-1]])
        chain.append(int(ahead[slopes == slopes.min()][-1]))
    return np.array(chain[1:], dtype=np.int64) - 1


def _baskets(suite: Suite, order: Ints) -> tuple[Ladder, bool]:
    """The ladder of baskets, and whether its top is the bundle.

    A bundle that adds no quality and the basket of everything are one product: the cheaper stays.
    """
    quality, cost = np.cumsum(suite.quality[order]), np.cumsum(suite.cost[order])
    top = quality[-1] + suite.extra_quality
    has_bundle = bool(top > quality[-1] or suite.bundle_cost <= cost[-1] * (1 + _SAME))
    if has_bundle:
        below = quality < top
        quality, cost = np.append(quality[below], top), np.append(cost[below], suite.bundle_cost)
    return Ladder(suite.valuation, 1.0, quality, cost, np.zeros(len(cost))), has_bundle


def _menu(suite: Suite, order: Ints, search: _Search) -> PriceMenu:
    """Price the hull of the baskets that `search` finds. Components on an edge share its t(s)."""
    baskets, has_bundle = _baskets(suite, order)
    chain = search(baskets)
    chain = chain[hull_from_origin(baskets.quality[chain], baskets.cost[chain], _SAME)]
    rise = np.diff(baskets.quality[chain], prepend=0.0)
    slopes = np.diff(baskets.cost[chain], prepend=0.0) / rise
    by_edge = thresholds_for(suite.valuation).paying(slopes)
    bundle_price = bundle_threshold = np.inf
    if has_bundle and len(baskets) - 1 in chain:
        bundle_price, bundle_threshold = float((rise * by_edge).sum()), by_edge[-1]
    thresholds = np.append(by_edge, np.inf)[np.searchsorted(chain, np.arange(len(suite)))]
    price: Floats = np.empty(len(suite))
    price[order] = (
        np.where(thresholds < bundle_threshold, thresholds, np.inf) * suite.quality[order]
    )
    return PriceMenu(price, bundle_price)

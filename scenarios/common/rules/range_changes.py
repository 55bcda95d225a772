"""The products that `tune` should try to add to a range, or drop from it."""

from collections.abc import Callable

import numpy as np

from ....models.arrays import Bools, Floats
from .stated import StatedRules

_MOST_EACH_WAY = 8
_FIRST_MARKUP = 0.3


def offers_to_try(
    rules: StatedRules, price: Floats, own: Bools, demand: Callable[[Floats], Floats]
) -> list[tuple[int, float]]:
    """The `own` offers that are most worth adding or dropping, each with its new price.

    That is infinite for one to drop. They are ranked by the margin that each would bring in if
    all were on sale. Whether the range then keeps to its limits is left to the plan's check.
    """
    listed, movable = price < np.inf, own & rules.may_drop
    absent = movable & ~listed & ~rules.has_no_price
    trial = np.where(absent, _first_prices(rules, price), price)
    worth = np.where(trial < np.inf, trial - rules.cost, 0.0) * demand(trial)
    has_others = np.bincount(rules.shelf, listed)[rules.shelf] > 1
    spare = movable & listed & has_others & ~rules.for_planners.required
    best_first = np.argsort(-worth, kind="stable")
    added = best_first[absent[best_first]][:_MOST_EACH_WAY].tolist()
    dropped = best_first[spare[best_first]][::-1][:_MOST_EACH_WAY].tolist()
    return [*((k, float(trial[k])) for k in added), *((k, np.inf) for k in dropped)]


def _first_prices(rules: StatedRules, price: Floats) -> Floats:
    """The list price, or the zone's, or the allowed one nearest to the seller's mean margin."""
    listed = price < np.inf
    count = np.bincount(rules.shelf, listed)[rules.shelf]
    margins = np.bincount(rules.shelf, np.where(listed, price - rules.cost, 0.0))[rules.shelf]
    margin = np.divide(margins, count, out=_FIRST_MARKUP * rules.cost, where=count > 0)
    guess = rules.for_planners.allowed(np.maximum(rules.cost + margin, 0.0), np.ones_like(listed))
    in_zone = rules.in_group(np.fmax, np.where(listed, price, np.nan))
    stated = np.where(np.isnan(rules.zone_price), in_zone, rules.zone_price)
    return np.where(np.isnan(stated), guess, stated)

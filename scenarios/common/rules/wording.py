"""Sentences on rules and what they come to."""

import numpy as np

from ....models.arrays import Bools, Floats
from ....models.assortment.problem import SLACK
from .stated import TOLERANCE, StatedRules

FLOOR, CEILING = -1, 1
_MOST_NAMED = 5


def first_few(offers: Bools) -> list[int]:
    """The places of as many of these as are worth naming."""
    return [int(offer) for offer in np.flatnonzero(offers)[:_MOST_NAMED]]


def bound_words(key: str, side: int, value: float) -> str:
    """A rule with the price that it sets."""
    return f"{key} ({'at least' if side == FLOOR else 'at most'} {value:.6g})"


def tightest(rules: StatedRules, offer: int, side: int) -> tuple[float, str]:
    """The floor or ceiling of an offer's price group, and the rule that sets it."""
    group = rules.price_group == rules.price_group[offer]
    bounds = (rules.floors if side == FLOOR else rules.ceilings).items()
    signed = {key: np.fmin.reduce(side * bound[group], initial=np.inf) for key, bound in bounds}
    key = min(signed, key=signed.__getitem__)
    return side * signed[key], bound_words(key, side, side * signed[key])


def why_no_price(rules: StatedRules, offer: int) -> str:
    """The rules that leave an offer no price."""
    (low, floor), (high, ceiling) = (tightest(rules, offer, side) for side in (FLOOR, CEILING))
    is_shared = (rules.price_group == rules.price_group[offer]).sum() > 1
    label = rules.label(offer) + (" in its price_zone" if is_shared else "")
    if not np.isnan(stated := rules.zone_price[offer]):
        rule = floor if stated < low else ceiling
        return f"The price of {label}, {stated:.6g}, conflicts with {rule}."
    if low > high:
        return f"No price of {label} keeps to both {floor} and {ceiling}."
    return f"No price of {label} keeps to {floor}, {ceiling} and price_endings."


def apart_in_zone(rules: StatedRules, price: Floats, among: Bools) -> list[str]:
    """The prices of these offers that differ from another in their zone."""
    posted = np.where(price < np.inf, price, np.nan)
    low, high = rules.in_group(np.fmin, posted), rules.in_group(np.fmax, posted)
    other = np.where(price == low, high, low)
    return [
        f"{rules.label(offer)} has the price {price[offer]:.6g}, but another seller in its "
        f"price_zone has {other[offer]:.6g}."
        for offer in first_few(among & (price < np.inf) & (high > low * (1 + TOLERANCE)))
    ]


def over_limits(rules: StatedRules, listed: Bools, which: str) -> list[tuple[str, str]]:
    """Each limit of a range that these offers exceed, with a sentence. `which` describes them."""
    found, is_first = [], np.diff(rules.shelf, prepend=-1) > 0
    for key, use, verb in ("max_products", 1.0, "number"), ("shelf_space", rules.space, "take"):
        used, limit = np.bincount(rules.shelf, listed * use)[rules.shelf], getattr(rules, key)
        for offer in first_few(is_first & (used > limit * SLACK)):
            products = f"The products {which}{rules.place(offer)} {verb} {used[offer]:,.8g}"
            found.append((key, f"{products}, but {key} is {limit[offer]:,.8g}."))
    return found

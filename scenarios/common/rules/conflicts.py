"""Rules that no plan can keep together, and rules that a plan breaks or rests on."""

import numpy as np

from ....models.arrays import Bools, Floats
from .stated import TOLERANCE, StatedRules
from .wording import (
    CEILING,
    FLOOR,
    apart_in_zone,
    bound_words,
    first_few,
    over_limits,
    tightest,
    why_no_price,
)


def conflicts(rules: StatedRules) -> list[str]:
    """A sentence for each set of rules that leaves no plan.

    A product without an allowed price is no conflict if the seller may drop it and sell others,
    unless its own `price`, `min_price` and `max_price` contradict one another.
    """
    if not rules.in_force:
        return []
    stated, barred = rules.list_price, rules.has_no_price
    lowest, highest = np.fmax(rules.min_price, stated), np.fmin(rules.max_price, stated)
    may_go = rules.may_drop & ~rules.required & (lowest <= highest * (1 + TOLERANCE))
    may_go &= np.bincount(rules.shelf, ~barred)[rules.shelf] > 0
    limits = over_limits(rules, rules.required & rules.is_planned, "that are required")
    limits += over_limits(rules, ~rules.is_planned, "that the pricing 'fixed' carries")
    return [
        *(
            why_no_price(rules, offer) + (" It is required." if rules.required[offer] else "")
            for offer in first_few(barred & ~may_go)
        ),
        *apart_in_zone(rules, stated, ~rules.is_given & (stated < np.inf)),
        *(sentence for _, sentence in limits),
    ]


def breaches(rules: StatedRules, price: Floats) -> dict[str, str]:
    """For each rule that these prices break, its key and a sentence on one case."""
    if not rules.in_force:
        return {}
    listed = price < np.inf
    found, posted = dict(over_limits(rules, listed, "on sale")), np.where(listed, price, np.nan)
    for side, bounds in (FLOOR, rules.floors), (CEILING, rules.ceilings):
        for key, bound in bounds.items():
            for offer in first_few(side * (posted - bound) > TOLERANCE * posted)[:1]:
                rule = bound_words(key, side, bound[offer])
                found[key] = f"{rules.label(offer)} is at {price[offer]:.6g}, beyond {rule}."
    is_off = abs(rules.price_endings.nearest(price) - posted) > TOLERANCE * posted
    for offer in first_few(is_off & rules.is_planned & np.isnan(rules.zone_price))[:1]:
        ending = "which has none of the price_endings"
        found["price_endings"] = f"{rules.label(offer)} is at {price[offer]:.6g}, {ending}."
    for offer in first_few(rules.required & ~listed)[:1]:
        found["required"] = f"{rules.label(offer)} is required, and is not on sale."
    for sentence in apart_in_zone(rules, price, listed)[:1]:
        found["price_zone"] = sentence
    return found


def rule_notes(rules: StatedRules, price: Floats, chosen: Bools) -> list[str]:
    """What the rules did to a plan. `chosen` marks the prices that a planner set."""
    if not rules.in_force:
        return []
    broken, listed = breaches(rules, price), price < np.inf
    notes = [f"The plan breaks a rule. {sentence}" for sentence in broken.values()]
    if count := int((barred := rules.has_no_price & ~listed).sum()):
        others = f", like {count - 1:,} more that have no allowed price" if count > 1 else ""
        notes.append(f"{why_no_price(rules, int(barred.argmax()))} It is left out{others}.")
    at_floor, at_ceiling = (np.isclose(price, bound, TOLERANCE, 0) for bound in rules.bounds)
    if count := int((resting := chosen & listed & (at_floor & (price > 0) | at_ceiling)).sum()):
        offer = int(resting.argmax())
        rule = tightest(rules, offer, CEILING if at_ceiling[offer] else FLOOR)[1]
        notes.append(
            f"The plan rests on a bound in {count:,} of its prices. That of {rules.label(offer)} "
            f"is held by {rule}."
        )
    if exempt := [key for key in breaches(rules.for_every_price, price) if key not in broken]:
        keys = " or ".join(exempt)
        notes.append(f"List prices stand as they are, though some do not keep to {keys}.")
    return notes

"""The rules, as `tune` takes them."""

from collections.abc import Iterable
from dataclasses import replace

from ...kind import Lever
from ...solution import Plan
from .stated import StatedRules


def levers_within_rules(levers: Iterable[Lever], rules: StatedRules, plan: Plan) -> list[Lever]:
    """The levers, with bounds and endings for each price, and one lever for a price in a zone."""
    if not rules.in_force:
        return list(levers)
    paths = [
        ("plan", "price", *rules.sellers[shelf : shelf + 1], name)
        for shelf, name in zip(rules.shelf.tolist(), rules.names, strict=True)
    ]
    offers = {path: offer for offer, path in enumerate(paths)}
    found: dict[object, Lever] = {}
    for lever in levers:
        if (offer := offers.get(lever.path)) is None:
            found[lever.path] = lever
            continue
        group, endings = rules.price_group[offer], rules.price_endings.fractions
        others = (paths[k] for k in (rules.price_group == group).nonzero()[0] if k != offer)
        low, high = (float(bound[offer]) for bound in rules.bounds)
        ruled = replace(
            lever,
            step=max(lever.step, 1 / len(endings)) if endings else lever.step,
            low=low,
            high=high,
            endings=endings,
            tied=tuple(path for path in others if path[3] in plan["price"][path[2]]),
        )
        if low < high:
            found.setdefault(int(group), ruled)
    return list(found.values())

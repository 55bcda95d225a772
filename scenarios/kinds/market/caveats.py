"""What a reader should know of a plan's ordering, and why its prediction may be far off."""

from collections.abc import Mapping

import numpy as np

from ....models.inventory.alone import is_bought_once
from ....models.inventory.records import Family, Records
from ...errors import shown
from .exactness import shelves_start_full
from .stocking import Stocking

_BUSY = 0.7  # the share of the vehicles' time beyond which loads begin to wait
_SHORT = 0.05  # the share of lost sales beyond which second choices matter
_HEURISTIC = (
    "The ordering is a heuristic's: the best rule that a search found for each product, with no "
    "proof that none is better."
)


def ordering_notes(stocking: Stocking, rules: Records, *, is_planned: bool) -> list[str]:
    """That planned rules are a heuristic's, unless each is a newsvendor's."""
    items, periods = stocking.items, stocking.market.scenario.periods
    searched = (items["mean"] > 0) & (items["family"] != Family.STANDING)
    is_simple = is_bought_once(items, periods).all() or not items["leftover_loss"].any()
    is_proved = is_simple and shelves_start_full(stocking, rules)
    return [_HEURISTIC] * bool(is_planned and searched.any() and not is_proved)


def prediction_notes(stocking: Stocking, predicted: Mapping[str, float]) -> list[str]:
    """Targets that are missed, and what the prediction leaves out that may matter here."""
    market, items, terms = stocking.market, stocking.items, stocking.terms
    scenario, notes = market.scenario, []
    fill = {row.name: predicted[f"fill_rate.{row.name}"] for row in scenario.sellers}
    if short := [s.name for s in scenario.sellers if fill[s.name] < (s.min_fill_rate or 0) - 0.002]:
        notes.append(
            f"{shown(short[0])} misses its min_fill_rate: this plan serves about "
            f"{fill[short[0]]:.1%} of first choices. Look at its supply and its opening stock."
        )
    if (use := terms.fleet_use(items)) > _BUSY:
        notes.append(
            f"The fleet would need {use:.0%} of its vehicles' time for mean demand in full loads. "
            "The prediction counts on what they can carry, but not on loads that wait for them."
        )
    buyers = np.bincount(terms.supplier, terms.needs(items) > 0, len(terms.capacity))
    wanted = np.bincount(terms.supplier, terms.needs(items), len(terms.capacity))
    if len(tight := np.flatnonzero((buyers > 1) & (wanted > 0.95 * terms.capacity))):
        name = shown(scenario.suppliers[tight[0]].name)
        notes.append(
            f"Several sellers share the scarce capacity of {name}. Each plans on its share of "
            "demand, although one that orders more would get more."
        )
    if any(each.substitution for each in market.customers) and min(fill.values()) < 1 - _SHORT:
        notes.append(
            "Shelves are often empty, and the prediction leaves out the customers who then take a "
            "second choice. It may be far off."
        )
    if any(row.policy for row in scenario.sellers):
        notes.append("The prediction is for the planned rules, not for a seller's own `policy`.")
    return notes

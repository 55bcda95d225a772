"""What `compare` sets side by side: the policies, and each firm's strategies switched on or off."""

from collections.abc import Mapping
from typing import Any

from ...kind import Alternative
from .keys import ChannelCompetition

_RESTOCKING_FEE = 0.15
_MOST_LEARNING = 2e8  # customers: about ten seconds


def learning_is_quick(scenario: ChannelCompetition) -> bool:
    """Whether the firms can learn without the user's having asked to wait for it."""
    periods = scenario.planning.learning_periods
    return periods * (scenario.customers.arrivals + 10_000) <= _MOST_LEARNING


def alternatives(scenario: ChannelCompetition) -> dict[str, Alternative]:
    """The market as it is, first; then its variants; then the other policies that can run."""
    posted = scenario.plan.price.model_dump(exclude_none=True) if scenario.plan else {}
    can_run = {
        "ignore-browsers": not scenario.store.block_browsing,
        "adaptive": learning_is_quick(scenario),
        "store-reply": "online" in posted,
        "online-reply": "store" in posted,
        "given": len(posted) == 2,
    }
    return {
        "optimal": Alternative(),
        "best-fee": Alternative("best-fee"),
        **{label: Alternative(changes=changes) for label, changes in _variants(scenario).items()},
        **{policy: Alternative(policy) for policy, possible in can_run.items() if possible},
    }


def _variants(scenario: ChannelCompetition) -> dict[str, Mapping[str, Any]]:
    """Take away each strategy that the scenario has, and try each other one on stated terms."""
    store, online = scenario.store, scenario.online
    variants: dict[str, Mapping[str, Any]] = {}
    if store.visit_fee:
        variants["no fee"] = {"store.visit_fee": 0}
    blocking = "browsing allowed" if store.block_browsing else "browsing blocked"
    variants[blocking] = {"store.block_browsing": not store.block_browsing}
    if online.showroom_visit_cost is None:
        half = scenario.customers.store_visit_cost / 2
        variants["showroom at half the trip"] = {"online.showroom_visit_cost": half}
    else:
        variants["no showroom"] = {"online.showroom_visit_cost": None}
    if online.restocking_fee is None:
        variants[f"returns at a {_RESTOCKING_FEE:.0%} fee"] = {
            "online.restocking_fee": _RESTOCKING_FEE
        }
    else:
        variants["no returns"] = {"online.restocking_fee": None}
    return variants

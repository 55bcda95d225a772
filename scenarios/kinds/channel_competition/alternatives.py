"""What `compare` sets side by side, and the moves by which `validate` tests an equilibrium."""

from collections.abc import Mapping
from typing import Any

from ....models.channel_competition.equilibria import TOLERANCE
from ....models.channel_competition.terms import FIRMS, ONLINE, STORE
from ...kind import Alternative, Deviation
from ...solution import Solution
from .game import plan_of, position_of
from .keys import ChannelCompetition

_RESTOCKING_FEE = 0.15
_MOST_LEARNING = 2e8  # customers: about ten seconds
# Shares of the firm's margin: near moves test the slope, and far ones look for another peak.
_MOVES = (-0.4, -0.1, 0.1, 0.4)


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


def own_alternatives(scenario: ChannelCompetition, firm: str) -> dict[str, Alternative]:
    """The strategies that are this firm's to choose. Both firms then set their prices anew."""
    own = {"best-fee": Alternative("best-fee")} if firm == "store" else {}
    return own | {
        label: Alternative(changes=changes)
        for label, changes in _variants(scenario).items()
        if all(key.startswith(f"{firm}.") for key in changes)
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


def deviations(scenario: ChannelCompetition, solution: Solution, policy: str) -> list[Deviation]:
    """Some fixed moves of each firm that should not gain, and its best reply if it has one."""
    game, prices = position_of(scenario, solution.plan)
    regrets, replies = game.regrets(prices), game.best_responses(prices)
    found: dict[str, Deviation] = {}
    for firm in _replying_firms(solution, policy):
        name, price = FIRMS[firm], prices[firm]
        margin = max(price - game.break_even[firm], game.scale / 10)
        tried = [max(price + move * margin, 0.0) for move in _MOVES]
        if regrets[firm] > TOLERANCE * game.scale:
            tried.insert(0, replies[firm])
        for other in (each for each in tried if each != price):
            label = f"gain.{name} at price {other - price:+.4g}"
            plan = plan_of(game, prices._replace(**{name: other}))
            found.setdefault(label, Deviation(label, f"profit.{name}", plan))
    return list(found.values())


def _replying_firms(solution: Solution, policy: str) -> tuple[int, ...]:
    """The firms that the policy claims are at a best reply. `given` claims it of both."""
    if policy == "given" or solution.details.get("equilibrium_count"):
        return STORE, ONLINE
    return {"store-reply": (STORE,), "online-reply": (ONLINE,)}.get(policy, ())

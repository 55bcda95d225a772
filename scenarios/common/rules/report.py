"""What each rule costs, and where the customers of a dropped product go."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ....models.arrays import Bools, Floats
from ....models.market.diversion import Diversion, diversions
from ....models.market.game import PriceGame
from ....models.market.ruled_response import ROUNDING
from ...display import Table
from ...solution import Solution
from .conflicts import breaches, rule_notes
from .stated import StatedRules

MOST_COSTED = 20_000
"""The offers of the largest market that is planned again without each rule."""
_MOST_DROPPED = 100


def with_bound(solution: Solution, profit: float, bound: float, gap: float) -> Solution:
    """The solution with its gap, where `bound` gives one, and `optimal` if that is within `gap`."""
    excess = max(bound - profit, 0.0)
    if bound == np.inf or (excess > ROUNDING and not profit):
        return solution
    found = excess / abs(profit) if profit else 0.0
    return replace(
        solution, gap=found, status="optimal" if found <= gap + 2 * ROUNDING else "feasible"
    )


def gain(before: float, after: float) -> float:
    """The difference of two profits, and 0 for one that two searches could show by chance."""
    return after - before if abs(after - before) > 1e-6 * abs(before) else 0.0


def rule_costs(rules: StatedRules, gain_without: Callable[[StatedRules], float]) -> dict[str, Any]:
    """The details of what lifting each rule alone would gain; None if there is no limit."""
    costs = {rule: gain_without(rules.without(rule)) for rule in rules.in_force}
    finite = {rule: cost if cost < np.inf else None for rule, cost in costs.items()}
    return {"rule_costs": finite} if costs else {}


def with_rule_notes(
    solution: Solution, rules: StatedRules, price: Floats, chosen: Bools
) -> Solution:
    """The solution with notes on the rules, and the details of those that it breaks."""
    broken = breaches(rules, price)
    details = {**solution.details, **({"broken_rules": broken} if broken else {})}
    return replace(
        solution, details=details, notes=(*rule_notes(rules, price, chosen), *solution.notes)
    )


def dropped_products(
    rules: StatedRules,
    game: PriceGame,
    price: Floats,
    dropped: Bools,
    *,
    periods: int = 1,
    usual: Floats | float = np.nan,
) -> dict[str, Any]:
    """The details of who would have bought each, and what they do instead.

    A product is taken at its list price, its current price, its `usual` price, or else its best.
    """
    stated = np.where(np.isnan(rules.current_price), usual, rules.current_price)
    stated = np.where(np.isnan(rules.zone_price), stated, rules.zone_price)
    found = diversions(game, price, np.flatnonzero(dropped)[:_MOST_DROPPED], stated)
    rows = [_row(rules, each._replace(customers=periods * each.customers)) for each in found]
    return {"dropped": rows} if rows else {}


def _row(rules: StatedRules, diversion: Diversion) -> dict[str, Any]:
    own, other = rules.shelf[[diversion.offer, diversion.main]]
    main = rules.names[diversion.main] + ("" if own == other else f" at {rules.sellers[other]}")
    return {
        **({"seller": rules.sellers[own]} if rules.sellers else {}),
        "product": rules.names[diversion.offer],
        "price": diversion.price,
        "customers": diversion.customers,
        "to_own_range": diversion.to_own_range,
        "to_other_sellers": diversion.to_other_sellers,
        "to_nothing": diversion.to_nothing,
        "main_substitute": main if diversion.to_main > 0 else None,
        "to_main_substitute": diversion.to_main,
    }


def rule_tables(details: Mapping[str, Any]) -> list[Table]:
    """The tables of those details."""
    tables = []
    if costs := details.get("rule_costs"):
        caption = (
            "The profit that the planner would gain if that rule alone were lifted, so the costs "
            "do not add up. Among rivals a rule can also pay."
        ) + " Where none is given, the model sees no limit to the gain." * (None in costs.values())
        tables.append(Table("What each rule costs", ["rule", "cost"], list(costs.items()), caption))
    if dropped := details.get("dropped"):
        keys = [
            key
            for key in dropped[0]
            if key != "to_other_sellers" or any(row[key] for row in dropped)
        ]
        columns = [key.replace("_", " ") + " (%)" * key.startswith("to_") for key in keys]
        rows = [[100 * row[k] if k.startswith("to_") else row[k] for k in keys] for row in dropped]
        caption = (
            "The customers who would take the product at that price if it alone were added to the "
            "plan, and what they do without it."
        ) + f" These are the first {_MOST_DROPPED}." * (len(rows) == _MOST_DROPPED)
        tables.append(Table("Where the customers of dropped products go", columns, rows, caption))
    return tables

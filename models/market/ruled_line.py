"""The best product line within a retailer's rules."""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..assortment.problem import SLACK
from ..assortment.rules import RetailRules
from ..product_line.line import Line
from ..product_line.objectives import Objective, Riskless
from ..product_line.optimal import Limits, best_line
from ..product_line.shelf import profits, rules_of
from .demand import LogitDemand
from .firm_profit import FirmProfit
from .game import PriceGame
from .proof import bounded
from .range_search import best_range

_SEARCH_WORK = 100_000
_MOST_ENUMERATED = 500_000
"""Of plans × products."""


def line_game(line: Line, objective: Objective, rules: RetailRules) -> PriceGame:
    """The market of one seller and one segment that a line is."""
    one_seller = np.zeros(len(line), dtype=np.int64)
    return PriceGame(
        segments=[LogitDemand(line.arrivals, line.appeal, line.noise_scale, 0.0)],
        sight=[np.arange(len(line))],
        seller=one_seller,
        firm=one_seller,
        cost=line.cost,
        overage=(line.cost - line.salvage) * (np.nan if objective == Riskless() else 1.0),
        shortage_cost=line.shortage_cost,
        fixed_cost=line.fixed_cost,
        list_price=line.list_price,
        rules=rules,
        objective=objective,
    )


def best_within_rules(
    line: Line, objective: Objective, rules: RetailRules, limits: Limits
) -> tuple[Floats, float, bool]:
    """All products' prices, a profit that no plan exceeds, and whether the gap counts as closed.

    The best line under a cap on its size alone is the answer if it keeps to the other rules, and
    else gives a start and a bound. A product with an infinite list price cannot be listed.
    """
    possible, price = np.flatnonzero(line.list_price != np.inf), np.full(len(line), np.inf)
    fitting = int((np.cumsum(np.sort(rules.space)) <= rules.shelf_space[0] * SLACK).sum())
    if not (most := int(min(rules.max_products[0], fitting, len(possible)))):
        return price, 0.0, True
    best, gap, is_proved = best_line(line.only(possible), rules_of(objective), most, limits)
    price[possible[best.listed]], bound = best.price, best.profit * (1 + gap)
    if rules.are_kept(price, np.ones(len(line), dtype=np.bool_), np.isnan(line.list_price)):
        return price, bound, is_proved
    game = line_game(line, objective, rules)
    profit = FirmProfit(game, 0)
    if (plans := _all_plans(line, rules)) is not None:
        price = _best_of(line, objective, plans)
        return price, profit(price), True
    price = best_range(game, 0, price, replace(limits, work=_SEARCH_WORK))
    proving = replace(limits, work=_SEARCH_WORK / 4) if profit.is_stocked else limits
    price, riskless = bounded(game, 0, price, proving)
    return price, min(bound, riskless), False


def _all_plans(line: Line, rules: RetailRules) -> Floats | None:
    """A row of prices for each plan within the rules; None if there are too many."""
    free, endings = np.isnan(line.list_price), rules.endings
    counts, first = np.where(line.list_price < np.inf, 1.0, 0.0), np.zeros(len(line))
    if free.any():
        if not endings.fractions:
            return None
        first = endings.rank(rules.min_price)
        counts = np.where(free, endings.rank(rules.max_price) - first + 1, counts)
    if np.log(counts + ~rules.required).sum() > math.log(_MOST_ENUMERATED / len(line)):
        return None
    plans = np.zeros((1, 0))
    for k, count in enumerate(counts.astype(int)):
        own = (
            endings.price(first[k] + np.arange(count)) if free[k] else line.list_price[[k] * count]
        )
        own = np.append([np.inf] * (not rules.required[k]), own)
        plans = np.column_stack([plans.repeat(len(own), axis=0), np.tile(own, len(plans))])
    listed = plans < np.inf
    has_room = listed @ rules.space <= rules.shelf_space[0] * SLACK
    return np.asarray(plans[has_room & (listed.sum(axis=1) <= rules.max_products[0])])


def _best_of(line: Line, objective: Objective, plans: Floats) -> Floats:
    listed = plans < np.inf
    earned = profits(
        line, rules_of(objective), np.where(listed, plans, line.cost), line.demand(plans)[0]
    )
    return np.asarray(plans[np.where(listed, earned, 0.0).sum(axis=1).argmax()])

"""Planning a `product-line` within its rules, and what is reported of them."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ....models.arrays import Floats
from ....models.assortment.problem import SLACK
from ....models.market.firm_profit import FirmProfit
from ....models.market.range_search import nearest_within_rules
from ....models.market.ruled_identical import identical_within_rules
from ....models.market.ruled_line import best_within_rules, line_game
from ....models.product_line.assortment import NOTHING_LISTED, Assortment
from ....models.product_line.line import Line
from ....models.product_line.objectives import Objective
from ....models.product_line.optimal import Limits
from ....models.product_line.shelf import rules_of
from ...common.rules import report
from ...common.rules.conflicts import conflicts
from ...common.rules.stated import StatedRules
from .keys import MOST_IDENTICAL, ProductLine, products_for
from .rules import stated_rules

# Unless it is told when to stop, the search ends after this many one-product problems, so that it
# does not spend a minute on the last 0.001%.
_WORK = 200_000
_WORK_PER_PRODUCT = 400


class BoundedLine(NamedTuple):
    """A plan, a profit that none exceeds, and whether that proves it the best."""

    choice: Assortment
    bound: float
    is_proved: bool


class LinePlanner:
    """`line` has the scenario's products, or one of its identical ones."""

    def __init__(self, scenario: ProductLine, line: Line, objective: Objective) -> None:
        self._scenario, self._line, self._objective = scenario, line, objective
        self._rules = stated_rules(scenario, products_for(scenario, 1))

    def best(self) -> BoundedLine:
        """The best plan within all rules."""
        is_told = {"gap", "time_limit"} & self._scenario.planning.model_fields_set
        return self._best(self._rules, math.inf if is_told else self._usual_work)

    def within_rules(self, choice: Assortment) -> Assortment:
        """A heuristic's plan, changed as little as the rules allow."""
        game = line_game(self._under(self._rules), self._objective, self._rules.for_planners)
        return self._assortment(nearest_within_rules(game, 0, self._prices(choice)))

    def details(self, best: Assortment) -> dict[str, Any]:
        """What each rule costs the best plan, and where the customers of dropped products go."""

        def gain_without(rules: StatedRules) -> float:
            if not self._has_best_size(rules):
                return math.inf
            lifted = self._best(rules, self._usual_work).choice.profit
            return max(report.gain(best.profit, lifted), 0.0)

        details = report.rule_costs(self._rules, gain_without)
        if self._scenario.identical:
            return details
        rules, line = self._rules, self._line
        game, price = (
            line_game(self._under(rules), self._objective, rules.for_planners),
            self._prices(best),
        )
        # Without risk, the best margin of a product that is added is μ plus a customer's profit.
        usual = line.cost + line.noise_scale + max(best.profit, 0.0) / line.arrivals
        usual = game.rules.allowed(usual, usual < np.inf)
        return details | report.dropped_products(rules, game, price, price == np.inf, usual=usual)

    @property
    def _usual_work(self) -> float:
        return _WORK + _WORK_PER_PRODUCT * len(self._line)

    def _under(self, rules: StatedRules) -> Line:
        return replace(self._line, list_price=rules.game_price)

    def _best(self, rules: StatedRules, work: float) -> BoundedLine:
        if self._scenario.identical is not None:
            return self._best_identical(rules, self._scenario.identical.count)
        planning = self._scenario.planning
        limits = Limits(planning.gap, planning.time_limit, work)
        price, bound, is_proved = best_within_rules(
            self._under(rules), self._objective, rules.for_planners, limits
        )
        return BoundedLine(self._assortment(price), bound, is_proved)

    def _best_identical(self, rules: StatedRules, count: int | None) -> BoundedLine:
        cap = _most_identical(rules)
        if not (sizes := range(count or 1, (count or int(min(cap, MOST_IDENTICAL))) + 1)):
            return BoundedLine(NOTHING_LISTED, 0.0, True)
        choice, bound = identical_within_rules(
            self._line, rules_of(self._objective), sizes, rules.for_planners
        )
        if not count and len(choice.listed) == MOST_IDENTICAL < cap:
            return BoundedLine(choice, math.inf, False)
        return BoundedLine(choice, bound, choice.profit == bound)

    def _has_best_size(self, rules: StatedRules) -> bool:
        like, has_risk = self._scenario.identical, self._scenario.planning.objective != "riskless"
        is_capped = _most_identical(rules) < np.inf
        return bool(not like or has_risk or like.count or like.fixed_cost or is_capped)

    def _prices(self, choice: Assortment) -> Floats:
        price = np.full(len(self._line), np.inf)
        price[choice.listed] = choice.price
        return price

    def _assortment(self, price: Floats) -> Assortment:
        listed = np.flatnonzero(price < np.inf)
        profit = FirmProfit(line_game(self._line, self._objective, self._rules.for_planners), 0)
        return Assortment(listed, price[listed], profit.exactly(price))


def line_conflicts(scenario: ProductLine) -> list[str]:
    """The rules that leave no plan. A stated `count` of identical products must fit the shelf."""
    count = scenario.identical.count if scenario.identical else None
    rules = stated_rules(scenario, products_for(scenario, 1))
    if count and count > _most_identical(rules):
        space, shelf = count * rules.space[0], rules.shelf_space[0]
        return [
            f"The products of identical.count take {space:,.8g}, but shelf_space is {shelf:,.8g}."
        ]
    return conflicts(rules)


def _most_identical(rules: StatedRules) -> float:
    space = rules.space[0]
    return float(
        min(
            rules.max_products[0],
            np.floor(rules.shelf_space[0] * SLACK / space) if space else np.inf,
        )
    )

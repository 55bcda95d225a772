"""The sellers' ranges and opening prices, and what is reported of them."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ....models.arrays import Floats
from ....models.market import equilibrium
from ....models.market.equilibrium import BEST_RANGE, BEST_RESPONSE, PricePlanner
from ....models.market.firm_profit import FirmProfit
from ....models.market.game import PriceGame
from ....models.mip import Deadline
from ....models.product_line.optimal import Limits
from ...common.quality.kind import refusing_too_large
from ...common.rules import report
from ...common.rules.conflicts import conflicts
from ...common.rules.stated import StatedRules
from ...solution import Plan, Solution
from .arrays import MarketArrays

_UNSETTLED = (
    "The sellers' prices did not settle: at these, one of them would still move. Rivals who sell "
    "the same product to customers without noise often have no Nash equilibrium."
)
_NOT_COSTED = (
    "What each rule costs is worked out only where prices settle, and up to "
    f"{report.MOST_COSTED:,} offers."
)
_RUNAWAY = 100
"""A price that rises by this factor without its bound has no best value."""
_PROOF_WORK = 500_000
"""Unless the scenario says when to stop. A bound that is only reported on gets a twentieth."""


class OpeningPrices:
    """The sellers' equilibrium within their rules, with the prices of a given plan held."""

    def __init__(self, market: MarketArrays, given: Plan, game: PriceGame) -> None:
        offers, price = market.offers, given.get("price", {})
        self._named = np.array([row.name in price for row in market.scenario.sellers])
        self._market, self.is_given = market, self._named[offers.seller]
        bought = sum(offers.read(given.get(part, {}), 0.0) for part in ("stock", "order"))
        rules = replace(market.rules, is_kept=market.rules.is_kept | (bought > 0))
        self._rules = rules.holding(self.is_given, offers.read(price, np.inf))
        self.conflicts = conflicts(self._rules)
        """If there are any, there is no plan."""
        self.game = _within(game, self._rules)
        self.chosen = np.isnan(self.game.list_price)
        self._planners = self._planners_of(self.game)
        self.counts_stock = np.array(
            [
                k in self._planners and self._planners[k].counts_stock
                for k in range(len(self._named))
            ]
        )
        """By seller: whether its planner counts a newsvendor's costs."""
        self._plans = np.isin(offers.seller, list(self._planners))
        self._is_riskless = bool(np.isnan(game.overage[self._plans]).all())
        self._last, self._settled, self._bound = self.game, True, math.inf

    def at(self, cost: Floats) -> Floats:
        """The prices at these marginal costs."""
        planning = self._market.scenario.planning
        self._last = replace(self.game, cost=np.where(self.is_given, self.game.cost, cost))
        is_told = {"gap", "time_limit"} & planning.model_fields_set
        work = math.inf if is_told else _PROOF_WORK
        price, self._settled, self._bound = self._solved(self._last, work, None)
        return price

    def reported(self, solution: Solution, price: Floats) -> Solution:
        """The solution with what is known of its prices, which are the last that were found."""
        market, notes = self._market, [_UNSETTLED] * (not self._settled)
        details = dict(solution.details)
        if solution.status != "evaluated" and self._planners:
            solution = self._with_gap(solution, price)
            if len(price) <= report.MOST_COSTED and self._settled:
                details |= self._rule_costs(price)
            elif self._rules.in_force:
                notes.append(_NOT_COSTED)
            dropped, periods = self._plans & (price == np.inf), market.scenario.periods
            details |= report.dropped_products(
                self._rules, self._last, price, dropped, periods=periods
            )
        solution = replace(solution, details=details, notes=(*notes, *solution.notes))
        return report.with_rule_notes(solution, market.rules, price, self.chosen)

    def _planners_of(self, game: PriceGame) -> Mapping[int, PricePlanner]:
        """In a zone, a planner for one kind of customer gives way to one that knows of zones."""
        offers, rules, planners = self._market.offers, game.rules, {}
        tied = rules.zone != rules.shelf
        in_zone = {*rules.zone[tied].tolist(), *rules.shelf[tied].tolist()}
        for seller, pricing in enumerate(self._market.pricing):
            if not self._named[seller] and (planner := pricing.planner(offers, game, seller)):
                planners[seller] = (
                    BEST_RANGE if seller in in_zone and planner != BEST_RESPONSE else planner
                )
        return planners

    def _solved(
        self, game: PriceGame, work: float, start: Floats | None
    ) -> tuple[Floats, bool, float]:
        """The prices, whether they settled, and a bound if the planners' goods come on demand."""
        scenario, planners = self._market.scenario, self._planners_of(game)
        gap, deadline = scenario.planning.gap, Deadline(scenario.planning.time_limit)
        with refusing_too_large(scenario):
            price, settled = equilibrium.nash_equilibrium(
                game, planners, gap, deadline.remaining, start
            )
        if not self._is_riskless:
            return price, settled, math.inf
        price, bound = equilibrium.proved(
            game, planners, price, Limits(gap, deadline.remaining, work)
        )
        return price, settled, bound

    def _with_gap(self, solution: Solution, price: Floats) -> Solution:
        """A seller with stock earns no more than if each unit came on demand at its list cost."""
        market, scenario, bound = self._market, self._market.scenario, self._bound
        gap, seconds = scenario.planning.gap, scenario.planning.time_limit
        if not (self._is_riskless or scenario.discounts or self._rules.is_kept.any()):
            listed = replace(self.game, cost=market.offers.cost)
            limits = Limits(gap, seconds, _PROOF_WORK / 20)
            bound = equilibrium.proved(listed, self._planners, price, limits)[1]
        sellers = np.flatnonzero(np.isin(market.firm, market.firm[list(self._planners)]))
        earned = sum(solution.predicted[f"profit.{scenario.sellers[k].name}"] for k in sellers)
        return report.with_bound(solution, earned, scenario.periods * bound, gap)

    def _rule_costs(self, price: Floats) -> dict[str, Any]:
        firms = np.isin(self._last.firm, self._last.firm[self._plans])
        profit = FirmProfit(replace(self._last, firm=firms * 1), next(iter(self._planners)))

        def gain_without(rules: StatedRules) -> float:
            lifted = self._solved(_within(self._last, rules), _PROOF_WORK / 20, price)[0]
            is_sold = (price < np.inf) & (lifted < np.inf) & (price > 0)
            if (is_sold & (lifted > _RUNAWAY * price) & (self._last.max_price < np.inf)).any():
                return math.inf
            return self._market.scenario.periods * report.gain(
                profit.exactly(price), profit.exactly(lifted)
            )

        return report.rule_costs(self._rules, gain_without)


def _within(game: PriceGame, rules: StatedRules) -> PriceGame:
    return replace(game, list_price=rules.game_price, rules=rules.for_planners)

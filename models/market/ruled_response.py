"""Best responses that keep to price endings and zones, for any kind of customer."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Bools, Floats
from ..assortment.branching import good_assortment
from .best_response import Responder
from .climb import climb
from .firm_profit import FirmProfit
from .game import PriceGame
from .price_options import price_options, price_points

_WORK = 20_000
"""The most that one response may do, in the units of `Limits.work`."""
ROUNDING = 1e-9
"""A gain of a smaller share is none."""


def responder_within_rules(
    game: PriceGame, seller: int, listed: Bools, tolerance: float, work: float = _WORK
) -> Responder:
    """How a seller answers its rivals when these offers are on sale."""
    if not (game.rules.endings.fractions or game.rules.has_zones):
        return game.responder(seller, listed, tolerance)
    return RuledResponder(FirmProfit(game, seller), listed, tolerance, work)


class RuledResponder:
    """Starts from the response without rules, and moves to the best allowed prices near it."""

    def __init__(self, profit: FirmProfit, listed: Bools, tolerance: float, work: float) -> None:
        self._profit, self._work, self._rules = profit, work, profit.game.rules
        self._free = profit.free & listed
        self._offers = np.flatnonzero(self._free)
        self._group = np.unique(self._rules.price_group[self._offers], return_inverse=True)[1]
        self._unruled = profit.responder(listed, tolerance)
        self._is_tied = len(self._offers) > self._group.max(initial=-1) + 1

    def respond(self, price: Floats) -> Floats:
        """The best allowed prices near the present ones, which are kept if they are as good."""
        return self._from(self._unruled.respond(price), price, 0)

    def search(self, price: Floats) -> Floats:
        """The best that a wider search finds."""
        return self._from(
            self._unruled.search(price), price, int(np.clip(self._work / 1000, 2, 40))
        )

    def _from(self, peak: Floats, price: Floats, points: int) -> Floats:
        rules, profit = self._rules, self._profit
        if not len(self._offers) or not (self._is_tied or rules.endings.fractions):
            return peak
        peak, present = (rules.allowed(self._tied(each), self._free) for each in (peak, price))
        if not rules.endings.fractions:
            profit = FirmProfit(replace(profit.game, overage=np.nan * peak), profit.seller)
            best = better(profit, present, peak)
            if points and profit.types is not None:
                best = better(profit, best, self._among_points(best, points))
            return better(profit, present, climb(profit, best, 10 * self._work))
        best = better(profit, present, peak)
        if profit.types is not None:
            best = better(profit, best, self._among_points(best, points))
        return self._stepped(best)

    def _tied(self, price: Floats) -> Floats:
        """Each group at the mean of its prices, by demand."""
        offers, group, tied = self._offers, self._group, price.copy()
        tied[offers] = price[offers[np.unique(group, return_index=True)[1]]][group]
        if not np.array_equal(tied, price):
            weight = self._profit.demand(price)[offers] + 1e-100
            tied[offers] = (
                np.bincount(group, weight * price[offers]) / np.bincount(group, weight)
            )[group]
        return tied

    def _among_points(self, price: Floats, count: int) -> Floats:
        points = price_points(self._profit, price, self._offers, count)[0]
        options = price_options(self._profit, price, self._offers, points, chooses_range=False)
        return options.prices(good_assortment(options.problem, options.present, self._work), price)

    def _stepped(self, price: Floats) -> Floats:
        """Move one price at a time to the next ending, for as long as that gains."""
        profit, left = self._profit, self._work // self._profit.trial_work
        most, moved = profit(price), True
        while moved:
            moved = False
            for group in range(self._group.max() + 1):
                for direction in 1, -1:
                    for trial in self._steps(price, group, direction):
                        if (left := left - 1) < 0:
                            return price
                        if (height := profit(trial)) <= most + ROUNDING * abs(most):
                            break
                        price, most, moved = trial, height, True
        return price

    def _steps(self, price: Floats, group: int, direction: int) -> Iterator[Floats]:
        offers, rules = self._offers[self._group == group], self._rules
        while True:
            price = price.copy()
            price[offers] = rules.endings.price(rules.endings.rank(price[offers]) + direction)
            if not rules.min_price[offers[0]] <= price[offers[0]] <= rules.max_price[offers[0]]:
                return
            yield price


def better(profit: FirmProfit, present: Floats, other: Floats) -> Floats:
    """The plan that earns more; in a tie, the present one."""
    most = profit(present)
    return other if profit(other) > most + ROUNDING * abs(most) else present

"""The prices at which sellers open, each set by its own planner against the others'."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeVar

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..logit import log_sum
from ..product_line import objectives
from ..product_line.line import Line
from ..product_line.optimal import Limits, best_line
from ..product_line.shelf import rules_of
from ..vertical_assortment import planners
from ..vertical_assortment.ladder import Ladder
from .duel import Duel, DuelReplier, duels_of, opening
from .replies import LogitReplier, Replier
from .shoppers import LogitShoppers, QualityShoppers, Shoppers
from .types import Types, joined

Planner = Literal["logit", "quality", "reply"]
Move = Callable[[Floats], Floats]
_Rule = TypeVar("_Rule", LogitShoppers, QualityShoppers)

_TOLERANCE = 1e-11
_SETTLED = 1e-4
"""Prices that move by no more than this share in a round count as settled."""
_MOST_ROUNDS = 50
_MOST_SEARCHES = 4
_WORK = 50_000


@dataclass(frozen=True)
class Rivalry:
    """All sellers' offers side by side, one array entry each, and those who shop among them."""

    segments: Sequence[Shoppers]
    seller: Ints
    cost: Floats
    overage: Floats
    """What a unit left over in a period loses; NaN for an offer that is supplied on demand."""
    shortage_cost: Floats
    fixed_cost: Floats
    list_price: Floats
    """NaN where the price is free."""
    fixed_arrivals: float | None = None
    """The number of customers in a period, if they are one segment and it never varies."""

    @cached_property
    def duels(self) -> list[Duel]:
        """The games of a store and an e-tailer, if that is all that the market is."""
        return duels_of(self.segments, self.seller, self.cost)

    def demand(self, price: Floats) -> Floats:
        """The mean number who ask for each offer in an average period."""
        return np.asarray(sum(each.arrivals * each.shares(price) for each in self.segments))

    def types(self, listed: Bools) -> Types:
        """All segments as one mixed logit."""
        return joined([each.types(listed) for each in self.segments])

    def replier(self, seller: int, listed: Bools, tolerance: float) -> Replier:
        """How a seller answers its rivals, when these offers are on sale."""
        own = self.seller == seller
        free = own & listed & np.isnan(self.list_price)
        if self.duels:
            return DuelReplier(self.duels, free)
        return LogitReplier(self.types(listed), self.cost, own, free, tolerance)

    def logit_optimum(self, seller: int, price: Floats, limits: Limits) -> Floats:
        """The seller's best product line, with its rivals' offers as part of buying nothing."""
        shoppers, own = self._largest(LogitShoppers), self.seller == seller
        rivals = np.append((shoppers.value - price)[~own], shoppers.no_purchase_utility)
        elsewhere = shoppers.noise_scale * log_sum(rivals / shoppers.noise_scale)
        offers = np.flatnonzero(own & (shoppers.value > -np.inf))
        price = np.where(own, np.inf, price)
        if not len(offers):
            return price
        line = Line(
            self._arrivals,
            shoppers.noise_scale,
            shoppers.value - elsewhere,
            self.cost,
            self.cost - np.nan_to_num(self.overage, nan=1.0),
            self.shortage_cost,
            self.fixed_cost,
            self.list_price,
        ).only(offers)
        on_demand = np.isnan(self.overage[offers[0]])
        objective = objectives.Riskless() if on_demand else objectives.Exact(self.fixed_arrivals)
        best = best_line(line, rules_of(objective), len(line), limits).choice
        price[offers[best.listed]] = best.price
        return price

    def quality_optimum(self, seller: int, price: Floats) -> Floats:
        """The seller's best quality ladder, as if it had no rivals and never ran out."""
        shoppers, own = self._largest(QualityShoppers), self.seller == seller
        offers = np.flatnonzero(own & (shoppers.quality > 0))
        given = None if np.isnan(self.list_price[offers]).any() else self.list_price
        ladder = Ladder(
            shoppers.valuation, self._arrivals, shoppers.quality, self.cost, self.fixed_cost, given
        )
        price = np.where(own, np.inf, price)
        if len(offers):
            price[offers] = planners.optimal(ladder.only(offers))
        return price

    @property
    def _arrivals(self) -> float:
        return sum(each.arrivals for each in self.segments)

    def _largest(self, rule: type[_Rule]) -> _Rule:
        return max((s for s in self.segments if isinstance(s, rule)), key=lambda s: s.arrivals)


def settle(
    rivalry: Rivalry, by_seller: Mapping[int, Planner], gap: float, seconds: float
) -> tuple[Floats, bool]:
    """Let sellers plan in turn until none would change. Returns the prices, and whether none would.

    A seller without a planner posts its list prices.
    """
    deadline, limits = time.monotonic() + seconds, Limits(gap, seconds, _WORK)
    free = np.isnan(rivalry.list_price)
    price = opening(rivalry.duels, np.where(free, rivalry.cost, rivalry.list_price), free)
    logit = [seller for seller, planner in by_seller.items() if planner == "logit"]
    replying = [seller for seller, planner in by_seller.items() if planner == "reply"]
    for seller in by_seller.keys() - {*logit, *replying}:
        price = rivalry.quality_optimum(seller, price)
    if len(logit) == 1 and not replying:
        return rivalry.logit_optimum(logit[0], price, limits), True

    def converge(price: Floats, sellers: Sequence[int]) -> tuple[Floats, bool]:
        moves = [rivalry.replier(seller, price < np.inf, _TOLERANCE).reply for seller in sellers]
        return _in_turn(moves, price, deadline)

    # Replies are quick, so they bring everyone near before the slower searches start.
    price, steady = converge(price, [*logit, *replying])
    for _ in range(_MOST_SEARCHES):
        before = price
        for seller in logit:
            price = rivalry.logit_optimum(seller, price, limits)
        for seller in replying:
            price = rivalry.replier(seller, price < np.inf, _TOLERANCE).search(price)
        price, steady = converge(price, replying)
        if np.allclose(price, before, rtol=_SETTLED, atol=0):
            return price, steady
        if time.monotonic() > deadline:
            break
    return price, False


def _in_turn(moves: Sequence[Move], price: Floats, deadline: float) -> tuple[Floats, bool]:
    for _ in range(_MOST_ROUNDS):
        before = price
        for move in moves:
            price = move(price)
        if np.array_equal(price, before) or time.monotonic() > deadline:
            break
    return price, np.allclose(price, before, rtol=_SETTLED, atol=0)

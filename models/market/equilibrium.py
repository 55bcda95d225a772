"""The prices at which sellers open: a Nash equilibrium, found by best responses in turn."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..logit import log_sum
from ..product_line import objectives
from ..product_line.line import Line
from ..product_line.optimal import Limits, best_line
from ..product_line.shelf import rules_of
from ..vertical_assortment import planners
from ..vertical_assortment.ladder import Ladder
from .best_response import LogitResponder, Responder
from .demand import LogitDemand, QualityDemand, SegmentDemand
from .duopoly import Duopoly, DuopolyResponder, duopolies_of, opening
from .mixed_logit import MixedLogit, joined

Move = Callable[[Floats], Floats]
_Demand = TypeVar("_Demand", LogitDemand, QualityDemand)

_TOLERANCE = 1e-11
_SETTLED = 1e-4
"""Prices that move by no more than this share in a round count as settled."""
_MOST_ROUNDS = 50
_MOST_SEARCHES = 4
_WORK = 50_000


@dataclass(frozen=True)
class PriceGame:
    """All sellers' offers side by side, one array entry each, and those who shop among them."""

    segments: Sequence[SegmentDemand]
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
    def duopolies(self) -> list[Duopoly]:
        """The games of a store and an e-tailer, if that is all that the market is."""
        return duopolies_of(self.segments, self.seller, self.cost)

    def demand(self, price: Floats) -> Floats:
        """The mean number who ask for each offer in an average period."""
        return np.asarray(sum(each.arrivals * each.shares(price) for each in self.segments))

    def types(self, listed: Bools) -> MixedLogit:
        """All segments as one mixed logit."""
        return joined([each.types(listed) for each in self.segments])

    def responder(self, seller: int, listed: Bools, tolerance: float) -> Responder:
        """How a seller answers its rivals, when these offers are on sale."""
        own = self.seller == seller
        free = own & listed & np.isnan(self.list_price)
        if self.duopolies:
            return DuopolyResponder(self.duopolies, free)
        return LogitResponder(self.types(listed), self.cost, own, free, tolerance)

    def best_response(self, seller: int, price: Floats, limits: Limits) -> Floats:
        """The seller's best prices for its whole range, from several starts."""
        return self.responder(seller, price < np.inf, _TOLERANCE).search(price)

    def logit_optimum(self, seller: int, price: Floats, limits: Limits) -> Floats:
        """The seller's best product line, with its rivals' offers as part of the outside option."""
        segment, own = self._largest(LogitDemand), self.seller == seller
        rivals = np.append((segment.value - price)[~own], segment.no_purchase_utility)
        elsewhere = segment.noise_scale * log_sum(rivals / segment.noise_scale)
        offers = np.flatnonzero(own & (segment.value > -np.inf))
        price = np.where(own, np.inf, price)
        if not len(offers):
            return price
        line = Line(
            self._arrivals,
            segment.noise_scale,
            segment.value - elsewhere,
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

    def quality_optimum(self, seller: int, price: Floats, limits: Limits) -> Floats:
        """The seller's best quality ladder, as if it had no rivals and never ran out."""
        segment, own = self._largest(QualityDemand), self.seller == seller
        offers = np.flatnonzero(own & (segment.quality > 0))
        given = None if np.isnan(self.list_price[offers]).any() else self.list_price
        ladder = Ladder(
            segment.valuation, self._arrivals, segment.quality, self.cost, self.fixed_cost, given
        )
        price = np.where(own, np.inf, price)
        if len(offers):
            price[offers] = planners.optimal(ladder.only(offers))
        return price

    @property
    def _arrivals(self) -> float:
        return sum(each.arrivals for each in self.segments)

    def _largest(self, rule: type[_Demand]) -> _Demand:
        return max((s for s in self.segments if isinstance(s, rule)), key=lambda s: s.arrivals)


class PricePlanner(NamedTuple):
    """How one seller finds its range and prices."""

    search: Callable[[PriceGame, int, Floats, Limits], Floats]
    """From the seller's place and all offers' prices, to all offers' prices."""
    heeds_rivals: bool = True
    is_local: bool = False
    """Whether its answer is a peak of `responder`'s, which can then follow rivals more quickly."""


LOGIT_OPTIMUM = PricePlanner(PriceGame.logit_optimum)
QUALITY_OPTIMUM = PricePlanner(PriceGame.quality_optimum, heeds_rivals=False)
BEST_RESPONSE = PricePlanner(PriceGame.best_response, is_local=True)


def nash_equilibrium(
    game: PriceGame, by_seller: Mapping[int, PricePlanner], gap: float, seconds: float
) -> tuple[Floats, bool]:
    """Let sellers plan in turn until none would change. Returns the prices, and whether none would.

    A seller without a planner posts its list prices.
    """
    deadline, limits = time.monotonic() + seconds, Limits(gap, seconds, _WORK)
    free = np.isnan(game.list_price)
    price = opening(game.duopolies, np.where(free, game.cost, game.list_price), free)
    local = [seller for seller, planner in by_seller.items() if planner.is_local]
    rivals = [k for k, each in by_seller.items() if each.heeds_rivals and not each.is_local] + local

    def search(price: Floats, sellers: Iterable[int]) -> Floats:
        for seller in sellers:
            price = by_seller[seller].search(game, seller, price, limits)
        return price

    def converge(price: Floats, sellers: Sequence[int]) -> tuple[Floats, bool]:
        moves = [game.responder(seller, price < np.inf, _TOLERANCE).respond for seller in sellers]
        return _in_turn(moves, price, deadline)

    price = search(price, by_seller.keys() - rivals)
    if len(rivals) == 1 and not local:
        return search(price, rivals), True
    # Local responses are quick, so they bring everyone near before the slower searches start.
    price, steady = converge(price, rivals)
    for _ in range(_MOST_SEARCHES):
        before = price
        price, steady = converge(search(price, rivals), local)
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

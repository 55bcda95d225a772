"""The prices at which sellers open: a Nash equilibrium, found by best responses in turn."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import clock
from ..arrays import Floats
from ..product_line.optimal import Limits
from .duopoly import opening
from .game import TOLERANCE, PriceGame
from .proof import bounded
from .range_search import best_range
from .ruled_response import responder_within_rules

_SETTLED = 1e-4
"""Prices that move by no more than this share in a round count as settled."""
_MOST_ROUNDS = 50
_MOST_SEARCHES = 6
_WORK = 50_000
"""The most that a seller's search may do. Catchments share it, down to a fiftieth each."""


class PricePlanner(NamedTuple):
    """How one seller finds its range and prices."""

    search: Callable[[PriceGame, int, Floats, Limits], Floats]
    """From the seller's place and all offers' prices, to all offers' prices."""
    heeds_rivals: bool = True
    is_local: bool = False
    """Whether its answer is a peak of `responder`'s, which can then follow rivals more quickly."""
    counts_stock: bool = False
    """Whether it allows for what a newsvendor loses on stock."""


def _best_response(game: PriceGame, seller: int, price: Floats, limits: Limits) -> Floats:
    """The seller's best prices for its present range, from several starts."""
    return responder_within_rules(game, seller, price < np.inf, TOLERANCE).search(price)


LOGIT_OPTIMUM = PricePlanner(PriceGame.logit_optimum, counts_stock=True)
QUALITY_OPTIMUM = PricePlanner(PriceGame.quality_optimum, heeds_rivals=False)
BEST_RESPONSE = PricePlanner(_best_response, is_local=True)
BEST_RANGE = PricePlanner(best_range, is_local=True, counts_stock=True)


def nash_equilibrium(
    game: PriceGame,
    by_seller: Mapping[int, PricePlanner],
    gap: float,
    seconds: float,
    start: Floats | None = None,
) -> tuple[Floats, bool]:
    """Let sellers plan in turn until none would change. Returns the prices, and whether none would.

    A seller without a planner posts its list prices, and one that nobody visits only what it must.
    `start` has prices from which to begin, such as those of a similar game.
    """
    game, free = game.by_zone, np.isnan(game.list_price)
    price = game.rules.allowed(np.where(free, game.cost, game.list_price), free)
    price[np.isin(game.seller, list(by_seller)) & ~game.rules.required] = np.inf
    settled = True
    parts, deadline = game.apart(), clock.now() + seconds
    work = _WORK // min(len(parts), 50)
    for done, (part, offers, _) in enumerate(parts):
        share = max(deadline - clock.now(), 0.0) / min(len(parts) - done, 10)
        limits, begun = Limits(gap, share, work), None if start is None else start[offers]
        price[offers], steady = _settle(*_players(part, by_seller), limits, begun)
        settled &= steady
    return price, settled


def proved(
    game: PriceGame, by_seller: Mapping[int, PricePlanner], price: Floats, limits: Limits
) -> tuple[Floats, float]:
    """The prices or better ones, and the most that the firms of the sellers who plan could earn.

    That is infinite unless each has no rival who plans, and `bounded` can bound its profit.
    """
    if np.isnan(game.list_price).any() and BEST_RANGE not in by_seller.values():
        return price, np.inf
    price, total, parts = price.copy(), 0.0, game.by_zone.apart()
    deadline = clock.now() + limits.seconds
    for done, (catchment, offers, _) in enumerate(parts):
        part, planners = _players(catchment, by_seller)
        if len(planners) > 1 or not all(each.counts_stock for each in planners.values()):
            return price, np.inf
        seconds = max(deadline - clock.now(), 0.0) / (len(parts) - done)
        for seller in planners:
            share = Limits(limits.gap, seconds, limits.work / len(parts))
            best, bound = bounded(part, seller, price[offers], share)
            if bound == np.inf:
                return price, bound
            price[offers], total = (
                best if planners[seller] == BEST_RANGE else price[offers],
                total + bound,
            )
    return price, total


def _players(
    game: PriceGame, by_seller: Mapping[int, PricePlanner]
) -> tuple[PriceGame, dict[int, PricePlanner]]:
    """The game in which a firm's sellers are one player, wherever one planner can serve them."""
    sellers, firsts, place = np.unique(game.seller, return_index=True, return_inverse=True)
    sees_all = all(len(seen) == len(game.cost) for seen in game.sight)
    leaders: dict[tuple[int, PricePlanner], int] = {}
    player = sellers.tolist()
    for k, seller in enumerate(player):
        if (planner := by_seller.get(seller)) and (planner.is_local or sees_all):
            player[k] = leaders.setdefault((game.firm[firsts[k]], planner), seller)
    planners = {seller: by_seller[seller] for seller in player if seller in by_seller}
    return replace(game, seller=np.array(player)[place]), planners


def _settle(
    game: PriceGame, by_seller: Mapping[int, PricePlanner], limits: Limits, start: Floats | None
) -> tuple[Floats, bool]:
    deadline, free = clock.now() + limits.seconds, np.isnan(game.list_price)
    price = opening(game.duopolies, np.where(free, game.cost, game.list_price), free)
    if start is not None:
        may_drop = np.isin(game.seller, [k for k in by_seller if by_seller[k] == BEST_RANGE])
        price = np.where((free & (start < np.inf)) | (may_drop & (start == np.inf)), start, price)
    price = game.rules.allowed(price, free)
    shared = replace(limits, work=limits.work / min(max(len(by_seller), 1), 50))
    local = [seller for seller, planner in by_seller.items() if planner.is_local]
    rivals = [k for k, each in by_seller.items() if each.heeds_rivals and not each.is_local] + local

    def search(price: Floats, sellers: Iterable[int]) -> Floats:
        price = price.copy()
        for seller in sellers:
            part, offers, _ = game.around(seller)
            planner = by_seller[seller]
            found = planner.search(
                part, seller, price[offers], shared if planner.is_local else limits
            )
            if not part.rules.are_kept(found, part.seller == seller, free[offers]):
                found = best_range(part, seller, found, shared)
            price[offers] = found
        return price

    price = search(price, by_seller.keys() - rivals)
    if len(rivals) == 1 and by_seller[rivals[0]].counts_stock:
        return search(price, rivals), True
    # Local responses are quick, so they bring everyone near before the slower searches start.
    price, steady = _in_turn(game, rivals, price, deadline)
    for _ in range(_MOST_SEARCHES):
        before = price
        price, steady = _in_turn(game, local, search(price, rivals), deadline)
        if np.allclose(price, before, rtol=_SETTLED, atol=0):
            return price, steady
        if clock.now() > deadline:
            break
    return price, False


def _in_turn(
    game: PriceGame, sellers: Sequence[int], price: Floats, deadline: float
) -> tuple[Floats, bool]:
    parts = ((seller, *game.around(seller)) for seller in sellers)
    moves = [
        (own, responder_within_rules(part, k, price[own] < np.inf, TOLERANCE))
        for k, part, own, _ in parts
    ]
    for _ in range(_MOST_ROUNDS):
        before, price = price, price.copy()
        for offers, responder in moves:
            price[offers] = responder.respond(price[offers])
        if np.array_equal(price, before) or clock.now() > deadline:
            break
    return price, np.allclose(price, before, rtol=_SETTLED, atol=0)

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

_SETTLED = 1e-4
"""Prices that move by no more than this share in a round count as settled."""
_MOST_ROUNDS = 50
_MOST_SEARCHES = 4
_WORK = 50_000
"""The most that a product line's search may do. Catchments share it, down to a fiftieth each."""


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

    A seller without a planner posts its list prices, as does one whom nobody visits.
    """
    price, settled = np.where(np.isnan(game.list_price), np.inf, game.list_price), True
    parts, deadline = game.apart(), clock.now() + seconds
    work = _WORK // min(len(parts), 50)
    for done, (part, offers, _) in enumerate(parts):
        share = max(deadline - clock.now(), 0.0) / min(len(parts) - done, 10)
        price[offers], steady = _settle(*_players(part, by_seller), Limits(gap, share, work))
        settled &= steady
    return price, settled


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
    game: PriceGame, by_seller: Mapping[int, PricePlanner], limits: Limits
) -> tuple[Floats, bool]:
    deadline, free = clock.now() + limits.seconds, np.isnan(game.list_price)
    price = opening(game.duopolies, np.where(free, game.cost, game.list_price), free)
    price = game.within_bounds(price)
    local = [seller for seller, planner in by_seller.items() if planner.is_local]
    rivals = [k for k, each in by_seller.items() if each.heeds_rivals and not each.is_local] + local

    def search(price: Floats, sellers: Iterable[int]) -> Floats:
        price = price.copy()
        for seller in sellers:
            part, offers, _ = game.around(seller)
            price[offers] = by_seller[seller].search(part, seller, price[offers], limits)
        return price

    price = search(price, by_seller.keys() - rivals)
    if len(rivals) == 1 and not local:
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
    moves = [(own, part.responder(k, price[own] < np.inf, TOLERANCE)) for k, part, own, _ in parts]
    for _ in range(_MOST_ROUNDS):
        before, price = price, price.copy()
        for offers, responder in moves:
            price[offers] = responder.respond(price[offers])
        if np.array_equal(price, before) or clock.now() > deadline:
            break
    return price, np.allclose(price, before, rtol=_SETTLED, atol=0)

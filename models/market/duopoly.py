"""Best responses where the market is the game of `channel_competition`, product by product."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats
from ..channel_competition.equilibria import equilibria, least_regret
from ..channel_competition.game import Game
from .channel import ChannelDemand
from .demand import SegmentDemand


class Duopoly(NamedTuple):
    """One store's offer of a product against one e-tailer's."""

    offers: list[int]
    game: Game


def duopolies_of(
    segments: Sequence[SegmentDemand], seller: np.ndarray, cost: Floats
) -> list[Duopoly]:
    """The market's games; none unless its only customers choose between just two sellers."""
    segment = segments[0]
    if len(segments) > 1 or not isinstance(segment, ChannelDemand) or len(np.unique(seller)) != 2:
        return []
    if not segment.is_exact(cost):
        return []
    pairs = [[int(product.stores[0]), int(product.online[0])] for product in segment.products]
    return [
        Duopoly(pair, game.changed(store_cost=cost[pair[0]], online_cost=cost[pair[1]]))
        for pair, game in zip(pairs, segment.games, strict=True)
    ]


def opening(duopolies: Sequence[Duopoly], price: Floats, free: Bools) -> Floats:
    """The prices, at or nearest to a Nash equilibrium wherever both sellers may move."""
    price = price.copy()
    for offers, game in duopolies:
        if free[offers].all():
            price[offers] = next(iter(equilibria(game)), None) or least_regret(game)
    return price


class DuopolyResponder(NamedTuple):
    """Best responses for the seller who may reprice the offers that are `free`."""

    duopolies: Sequence[Duopoly]
    free: Bools
    min_price: Floats
    max_price: Floats

    def respond(self, price: Floats) -> Floats:
        """The best of all prices. One that is as good as best is kept, so an equilibrium holds."""
        price = price.copy()
        for offers, game in self.duopolies:
            for firm, (own, rival) in enumerate((offers, offers[::-1])):
                if self.free[own] and price[rival] < np.inf:
                    best = game.respond(firm, price[rival]).price.item()
                    best = min(max(best, self.min_price[own]), self.max_price[own])
                    price[own] = best if abs(best - price[own]) > 1e-6 * game.scale else price[own]
        return price

    def search(self, price: Floats) -> Floats:
        """The same, as that response is global."""
        return self.respond(price)

"""Exact replies where the market is the game of `channel_competition`, product by product."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats
from ..channel_competition.equilibria import equilibria, least_regret
from ..channel_competition.game import Game
from .channel import ChannelShoppers
from .shoppers import Shoppers


class Duel(NamedTuple):
    """One store's offer of a product against one e-tailer's."""

    offers: list[int]
    game: Game


def duels_of(segments: Sequence[Shoppers], seller: np.ndarray, cost: Floats) -> list[Duel]:
    """The market's games; none unless its only shoppers choose between just two sellers."""
    shoppers = segments[0]
    if len(segments) > 1 or not isinstance(shoppers, ChannelShoppers) or seller.max() != 1:
        return []
    if not shoppers.is_exact(cost):
        return []
    pairs = [[int(errand.stores[0]), int(errand.online[0])] for errand in shoppers.errands]
    return [
        Duel(pair, game.changed(store_cost=cost[pair[0]], online_cost=cost[pair[1]]))
        for pair, game in zip(pairs, shoppers.games, strict=True)
    ]


def opening(duels: Sequence[Duel], price: Floats, free: Bools) -> Floats:
    """The prices, with each duel in which both may move at its equilibrium, or nearest to one."""
    price = price.copy()
    for offers, game in duels:
        if free[offers].all():
            price[offers] = next(iter(equilibria(game)), None) or least_regret(game)
    return price


class DuelReplier(NamedTuple):
    """Replies for the seller who may reprice the offers that are `free`."""

    duels: Sequence[Duel]
    free: Bools

    def reply(self, price: Floats) -> Floats:
        """The best of all prices. One that is as good as best is kept, so an equilibrium holds."""
        price = price.copy()
        for offers, game in self.duels:
            for firm, (own, rival) in enumerate((offers, offers[::-1])):
                if self.free[own] and price[rival] < np.inf:
                    best = game.respond(firm, price[rival]).price.item()
                    price[own] = best if abs(best - price[own]) > 1e-6 * game.scale else price[own]
        return price

    def search(self, price: Floats) -> Floats:
        """The same, as the reply is global."""
        return self.reply(price)

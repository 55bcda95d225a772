"""What a seller's firm earns in an average period, as the planners of range and prices value it."""

from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..product_line.shelf import gross_profits, rules_of
from .best_response import LogitResponder, Responder
from .demand import LogitDemand, QualityDemand
from .game import TOLERANCE, PriceGame
from .mixed_logit import MixedLogit

_STEP = 1e-6


class FirmProfit:
    """Margins, less fixed costs and a newsvendor's cost of stock. Arrays are for all offers."""

    def __init__(self, game: PriceGame, seller: int) -> None:
        self.game, self.seller = game, seller
        own = game.seller == seller
        self.ours = game.firm == game.firm[own][0]
        self.open = own & (game.list_price != np.inf)
        """The offers that the seller may list."""
        self.free = own & np.isnan(game.list_price)
        self.is_stocked = bool((self.ours & ~np.isnan(game.overage)).any())
        self._stock_rules = rules_of(game.objective)

    def __call__(self, price: Floats) -> float:
        """The profit, with any stand-in for demand that is much quicker."""
        return float(self.by_offer(price).sum())

    def exactly(self, price: Floats) -> float:
        """The profit, with the demand that is predicted."""
        return float(self.by_offer(price, self.game.demand(price)).sum())

    def by_offer(self, price: Floats, demand: Floats | None = None) -> Floats:
        """What each of the firm's offers earns; 0 for the others."""
        demand = self.demand(price) if demand is None else demand
        offers, earned = np.flatnonzero(self.ours & (price < np.inf)), np.zeros(len(price))
        earned[offers] = self.earnings(offers, price[offers], demand[offers])
        return earned

    def demand(self, price: Floats) -> Floats:
        """The mean demand for each offer."""
        return self._quick.demand(price)

    def earnings(self, offers: Ints, price: Floats, demand: Floats) -> Floats:
        """What offers earn at these prices and mean demands. The three broadcast together."""
        game = self.game
        cost, overage = game.cost[offers], game.overage[offers]
        gross = (price - cost) * demand
        if self.is_stocked:
            terms = cost, cost - np.nan_to_num(overage, nan=1.0), game.shortage_cost[offers]
            stocked = gross_profits(self._stock_rules, price, demand, *terms)
            gross = np.where(np.isnan(overage), gross, stocked)
        return np.asarray(gross - game.fixed_cost[offers])

    def slope_in_demand(self, offers: Ints, price: Floats, demand: Floats, share: float) -> Floats:
        """What one more customer adds to `earnings`, across a `share` of demand either way."""
        if not self.is_stocked:
            return np.asarray(price - self.game.cost[offers] + 0 * demand)
        demand = np.maximum(demand, _STEP)
        more, less = (self.earnings(offers, price, demand * (1 + k * share)) for k in (1, -1))
        return np.asarray((more - less) / (2 * share * demand))

    def responder(self, listed: Bools, tolerance: float = TOLERANCE) -> Responder:
        """The game's responder, which knows the bounds of prices and no other rule."""
        if isinstance(whole := self._responder, LogitResponder) and self.is_logit:
            return whole._replace(free=self.free & listed, tolerance=tolerance)
        return self.game.responder(self.seller, listed, tolerance)

    @property
    def types(self) -> MixedLogit | None:
        """The mixed logit that stands in for all customers, if there is one."""
        return self._responder.types if isinstance(self._responder, LogitResponder) else None

    @cached_property
    def is_logit(self) -> bool:
        """Whether `types` is the customers themselves."""
        return all(type(each) is LogitDemand for each in self.game.segments)

    @cached_property
    def trial_work(self) -> float:
        """The work of one evaluation, in the units of `Limits.work`."""
        if isinstance(quick := self._quick, MixedLogit):
            return 25 + len(quick.offer) / 50 + self.is_stocked * int(self.ours.sum()) / 5
        return sum(50 + len(seen) for seen in self.game.sight)

    @cached_property
    def _responder(self) -> Responder:
        return self.game.responder(self.seller, self.game.list_price != np.inf, TOLERANCE)

    @cached_property
    def _quick(self) -> MixedLogit | PriceGame:
        """A stand-in blurs the ties of customers without noise, so it is used only to save time."""
        game, types = self.game, self.types
        if types is None:
            return game
        pairs = zip(game.segments, game.sight, strict=True)
        is_exact = not self.is_logit and all(each.is_exact(game.cost[seen]) for each, seen in pairs)
        is_slow = self.free.any() and any(isinstance(x, QualityDemand) for x in game.segments)
        return game if is_exact and not is_slow else types

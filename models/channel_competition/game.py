"""The Bertrand game between the two firms. All amounts are per arriving customer."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..distributions import Distribution
from . import demand
from .best_response import fill_profits, fill_responses
from .survival import survival_table
from .terms import ONLINE, STORE, ByFirm, GameTerms


class Responses(NamedTuple):
    """A firm's best price against each of its rival's, and the profit of each."""

    price: Floats
    profit: Floats


@dataclass(frozen=True)
class Game:
    """A store and an e-tailer who set their prices at the same time."""

    terms: GameTerms
    order_cost: Distribution
    """The hassle cost β of one online order, in which customers differ."""

    def changed(self, **terms: Any) -> "Game":
        """The same game but for these terms."""
        return Game(self.terms._replace(**terms), self.order_cost)

    @cached_property
    def scale(self) -> float:
        """The scale of money, S = E[β] + δ, against which all tolerances are set."""
        return self.order_cost.expectation + self.terms.store_visit_cost

    @cached_property
    def break_even(self) -> ByFirm:
        """The prices at which the firms earn nothing from their own customers."""
        terms = self.terms
        per_sale = (terms.traffic_cost - terms.visit_fee) / terms.fit_probability
        store = terms.store_cost + per_sale + terms.visit_fee * terms.refund_fee
        return ByFirm(max(float(store), 0.0), float(terms.online_cost))

    def split(self, prices: ByFirm) -> demand.Split:
        """Who takes which route."""
        return demand.split(self._compiled, float(prices.store), float(prices.online))

    def trade(self, prices: ByFirm) -> demand.ChannelTrade:
        """Sales and profits."""
        return demand.trade(self._compiled, float(prices.store), float(prices.online))

    def profits(self, prices: ByFirm) -> ByFirm:
        """Each firm's profit."""
        trade = self.trade(prices)
        return ByFirm(trade.store_profit, trade.online_profit)

    def respond(self, firm: int, rival_prices: ArrayLike) -> Responses:
        """A firm's best of all prices, against each of its rival's."""
        rivals = np.array(rival_prices, dtype=np.float64, ndmin=1)
        responses = Responses(np.empty_like(rivals), np.empty_like(rivals))
        fill_responses(self._compiled, firm, self.break_even[firm], rivals, *responses)
        return responses

    def best_responses(self, prices: ByFirm) -> ByFirm:
        """Where each firm would move its price, if the other's stayed."""
        store, online = self.respond(STORE, prices.online), self.respond(ONLINE, prices.store)
        return ByFirm(store.price.item(), online.price.item())

    def regrets(self, prices: ByFirm) -> ByFirm:
        """What each firm would gain by that move."""
        return ByFirm(*self.regret_grid([prices.store], [prices.online]).ravel().tolist())

    def regret_grid(self, store_prices: ArrayLike, online_prices: ArrayLike) -> Floats:
        """The regrets by firm, store price and online price."""
        store, online = (np.array(each, dtype=np.float64) for each in (store_prices, online_prices))
        profits = np.empty((2, len(store), len(online)))
        fill_profits(self._compiled, store, online, profits)
        profits[STORE] -= self.respond(STORE, online).profit
        profits[ONLINE] -= self.respond(ONLINE, store).profit[:, None]
        return np.where(profits < 0, -profits, 0.0)

    @cached_property
    def _compiled(self) -> demand.CompiledGame:
        # A whole number in place of a float would compile everything again.
        terms: list[Any] = [each if isinstance(each, bool) else float(each) for each in self.terms]
        return demand.CompiledGame(GameTerms(*terms), survival_table(self.order_cost), self.scale)

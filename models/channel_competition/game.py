"""The Bertrand game between the two firms. All amounts are per arriving customer."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ..arrays import Floats
from ..distributions import Distribution
from . import demand
from .best_response import fill_profits, fill_responses
from .terms import ONLINE, STORE, ByFirm, GameTerms

_SCORES = np.linspace(-7.0, 7.0, 2049)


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


@lru_cache(maxsize=16)
def survival_table(distribution: Distribution) -> Floats:
    """For compiled code: rising knots, and the coefficients of P(X ≥ knot + x) in 1, x, x², x³.

    The cubics match the value and the density at both ends (Hermite). They are exact for a uniform
    distribution, and leave out only the top 10⁻¹² of an unbounded tail.
    """
    ends = [end for end in distribution.support if np.isfinite(end)]
    knots = np.unique(np.concatenate([distribution.quantile(ndtr(_SCORES)), ends]))
    # Knots that crowd against an infinite density would overflow the coefficients.
    knots = knots[np.diff(knots, prepend=-np.inf) > 1e-60 * distribution.expectation]
    value, slope = distribution.at_least(knots), -distribution.pdf(knots)
    value[0], value[-1] = 1.0, 0.0
    width = np.diff(knots)
    chord = np.minimum(np.diff(value) / width, 0.0)
    # Slopes of at most three times the chord keep a cubic monotone (Fritsch and Carlson).
    left, right = np.fmax(slope[:-1], 3 * chord), np.fmax(slope[1:], 3 * chord)
    powers = [left, (3 * chord - 2 * left - right) / width, (left + right - 2 * chord) / width**2]
    return np.vstack([knots, value, np.pad(powers, ((0, 0), (0, 1)))])

"""A seller's best prices against its rivals', for customers who are a mixed logit.

With a type's weight w, noise scale μ and chance P of an option that sells k units, and the margin π
that the seller expects from that type, profit is stationary where each offer's margin is

    m = Σ w P k (1 + π / μ) / Σ (w P k² / μ).

Iterating that equation (Morrow and Skerlos, 2011) climbs to the nearest peak. Whenever a step
lowers the profit, it and all later ones are halved.
"""

import math
from typing import NamedTuple, Protocol

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..compiled import compiled_in_place, step
from .mixed_logit import MixedLogit

_MOST_STEPS = 1500
_STARTS = np.linspace(0.0, 0.98, 8)


class Responder(Protocol):
    """One seller's way to answer its rivals. Each method takes and returns all offers' prices."""

    def respond(self, price: Floats) -> Floats:
        """The best prices near the seller's present ones."""

    def search(self, price: Floats) -> Floats:
        """The best prices that a wider search finds."""


class LogitResponder(NamedTuple):
    """Best responses for a seller with these offers, who may reprice those that are `free`."""

    types: MixedLogit
    cost: Floats
    own: Bools
    free: Bools
    tolerance: float
    """The climb ends at a step that is this small a share of each price."""
    min_price: Floats
    max_price: Floats

    def respond(self, price: Floats) -> Floats:
        """The nearest peak."""
        return self._peak(price)[1]

    def search(self, price: Floats) -> Floats:
        """The highest of the peaks near these prices and near several even mark-ups."""
        top = self.cost.copy()
        np.maximum.at(top, self.types.offer, self.types.worth / self.types.units)
        most, best = self._peak(price)
        for share in _STARTS:
            profit, found = self._peak(
                np.where(self.free, self.cost + share * (top - self.cost), price)
            )
            if profit > most + 1e-6 * abs(most):
                most, best = profit, found
        return best

    def _peak(self, start: Floats) -> tuple[float, Floats]:
        price = np.where(self.free, np.clip(start, self.min_price, self.max_price), start)
        mine = self.own[self.types.offer] & (price < np.inf)[self.types.offer]
        room = np.zeros((4, max(len(price), len(mine))))
        ours = np.flatnonzero(mine)
        rest = self.types.outside / self.types.noise_scale
        _add_rivals(self.types, price, mine, rest)
        return _climb(self, ours, rest, price, room), price


@compiled_in_place
def _add_rivals(types: MixedLogit, price: Floats, mine: Bools, rest: Floats) -> None:
    """Merge all options that are not the seller's into `rest`, each type's utility of outside."""
    for option in range(len(mine)):
        type_ = types.type[option]
        utility = _utility(types, price, option)
        if not mine[option] and utility > rest[type_] - 40:
            apart = abs(utility - rest[type_])
            rest[type_] = max(rest[type_], utility) + math.log1p(math.exp(-apart))


@compiled_in_place
def _climb(seller: LogitResponder, ours: Ints, rest: Floats, price: Floats, room: Floats) -> float:
    """Move the free prices to a peak, and return the profit there."""
    types, cost, _, free, tolerance, low, high = seller
    pull, push, move, most, pace = room[0], room[1], room[3], -math.inf, 1.0
    for _ in range(_MOST_STEPS):
        profit, moving = _weigh_all(types, ours, rest, cost, price, room), False
        overshot = profit < most - 1e-13 * abs(most)
        most, pace = (most, pace / 2) if overshot else (profit, pace)
        for offer in range(len(price)):
            if not overshot and free[offer] and push[offer] > 0:
                best = cost[offer] + pull[offer] / push[offer]
                move[offer] = min(max(best, low[offer]), high[offer]) - price[offer]
            moving |= abs(move[offer]) > tolerance * price[offer]
            pull[offer], push[offer] = 0.0, 0.0
        if not moving or pace < tolerance:
            break
        for offer in range(len(price)):
            price[offer] += (-pace if overshot else pace) * move[offer]
            if free[offer]:  # against rounding error
                price[offer] = min(max(price[offer], low[offer]), high[offer])
    return most


@step
def _weigh_all(
    types: MixedLogit, ours: Ints, rest: Floats, cost: Floats, price: Floats, room: Floats
) -> float:
    """Weigh each type's run of options, and return the profit."""
    first, profit = 0, 0.0
    for last in range(1, len(ours) + 1):
        if last == len(ours) or types.type[ours[last]] != types.type[ours[first]]:
            profit += _weigh(types, ours[first:last], rest, cost, price, room)
            first = last
    return profit


@step
def _weigh(
    types: MixedLogit, options: Ints, rest: Floats, cost: Floats, price: Floats, room: Floats
) -> float:
    """Add one type's terms to the two sums in the first rows of `room`, and return its profit."""
    type_, odds = types.type[options[0]], room[2]
    best = rest[type_]
    for option in options:
        odds[option] = _utility(types, price, option)
        best = max(best, odds[option])
    total, margin = math.exp(rest[type_] - best), 0.0
    for option in options:
        # The floor keeps a hopeless price from underflowing, so that it can still come down.
        offer, odds[option] = types.offer[option], math.exp(max(odds[option] - best, -500.0))
        total += odds[option]
        margin += odds[option] * types.units[option] * (price[offer] - cost[offer])
    margin, sharpness = margin / total, 1 / types.noise_scale[type_]
    for option in options:
        sold = types.arrivals[type_] / total * odds[option] * types.units[option]
        room[0, types.offer[option]] += sold * (1 + margin * sharpness)
        room[1, types.offer[option]] += sold * types.units[option] * sharpness
    return float(types.arrivals[type_] * margin)


@step
def _utility(types: MixedLogit, price: Floats, option: int) -> float:
    """In units of the type's noise scale."""
    surplus = types.worth[option] - types.units[option] * price[types.offer[option]]
    return float(surplus / types.noise_scale[types.type[option]])

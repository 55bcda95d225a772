"""The visit fee that earns the store most, once both firms have priced around it."""

import math

import numpy as np

from ..search import maximize
from .equilibria import equilibria
from .game import Game
from .terms import TIE

_AS_GOOD = 1e-6
_SCAN_POINTS = 48


def best_fee(game: Game, max_fee: float) -> float:
    """The smallest fee that comes within a millionth of the store's best profit.

    It is 0 if no fee up to `max_fee` is allowed.
    """
    profits: dict[float, float] = {}

    def profit(fee: float) -> float:
        if fee not in profits:
            profits[fee] = _store_profit(game.changed(visit_fee=fee))
        return profits[fee]

    # Profit levels off once nobody browses, so a generous limit must not thin out the low fees.
    usual = min(max_fee, 2 * game.order_cost.expectation)
    grid = np.unique([*np.linspace(0, usual, 33), *np.geomspace(usual, max_fee, 17)])
    best = float(maximize(np.vectorize(profit, otypes=[float]), grid, peaks=2, zooms=8).value)
    enough = best - _AS_GOOD * abs(best)
    high = min(fee for fee, value in profits.items() if value >= enough)
    low = max((fee for fee in profits if fee < high), default=high)
    while high - low > _AS_GOOD * (usual + high):
        middle = (low + high) / 2
        low, high = (low, middle) if profit(middle) >= enough else (middle, high)
    return float(high)


def _store_profit(game: Game) -> float:
    """The store's profit in the selected equilibrium; -inf if the fee is not allowed."""
    found, fee = equilibria(game, points=_SCAN_POINTS), game.terms.visit_fee
    if not found:
        return -math.inf
    if fee and found[0].store - fee * game.terms.refund_fee <= TIE * game.scale:
        return -math.inf  # the fee has replaced the price
    # Without its last digits a plateau is flat, and counts as one peak.
    return float(f"{game.profits(found[0]).store:.8g}")

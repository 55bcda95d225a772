"""A seller who learns its price by trial, from its own sales and profit alone.

This is the stochastic approximation of Kiefer and Wolfowitz (1952). In round j the seller posts
p + c and then p - c, with c = S / (4 j^0.25). If m is the slope of profit per customer between the
two, p moves by 2 S m / (ρ (j + 10)^0.7), but by c at most. If nothing sold, p falls by c.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...sim.arrays import Floats
from .policy import View


@dataclass(frozen=True)
class Trials:
    """How a group of sellers experiments. They take turns, as one's trial would blur another's."""

    scale: float
    """S, the size of the price differences that matter to customers."""
    customers: float
    """ρ times the arrivals: about how many could buy in a period."""
    sellers: int = 1

    @property
    def periods(self) -> int:
        """The length of a round, in which each seller tries two prices."""
        return 2 * self.sellers


class LearnedPrice:
    """A `Pricing` policy that learns the price of one offer, and leaves the others alone."""

    def __init__(self, start: ArrayLike, trials: Trials, *, turn: int = 0, offer: int = 0) -> None:
        self.path: list[Floats] = []
        """The price believed best after each round, by replication."""
        self._start = np.asarray(start, dtype=np.float64)
        self._trials, self._turn, self._offer = trials, turn, offer
        self._price = np.array([self._start[offer]])
        self._first_trial: View | None = None

    def prices(self, view: View) -> Floats:
        """The price believed best, or in the seller's turn one just above or below it."""
        self.observe(view, view.period - 1)
        round_number, step = self._place(view.period)
        trial = self._reach(round_number) * {0: 1, 1: -1}.get(step, 0)
        prices = np.tile(self._start, (len(view.last_profit), 1))
        prices[:, self._offer] = np.maximum(self._price + trial, 0.0)
        return prices

    def observe(self, view: View, period: int) -> None:
        """Learn from a period that has just closed. Only the last one needs a call from outside."""
        round_number, step = self._place(period)
        if step == 0:
            self._first_trial = view
        elif step == 1 and self._first_trial is not None:
            move = self._move(round_number, self._first_trial, view)
            self._price = np.maximum(self._price + move, 0.0)
            self.path.append(self._price)

    def _place(self, period: int) -> tuple[int, int]:
        """A period's round, and its place there: 0 and 1 are this seller's trials."""
        earlier_rounds, step = divmod(period - 1, self._trials.periods)
        return earlier_rounds + 1, step - 2 * self._turn

    def _reach(self, round_number: int) -> float:
        return float(self._trials.scale / (4 * round_number**0.25))

    def _move(self, round_number: int, high: View, low: View) -> Floats:
        offer, reach = self._offer, self._reach(round_number)
        spread = high.last_prices[:, offer] - low.last_prices[:, offer]
        gain = high.last_profit - low.last_profit
        slope = np.divide(gain, spread, out=np.zeros_like(gain), where=spread > 0)
        move = (
            2 * self._trials.scale * slope / (self._trials.customers * (round_number + 10) ** 0.7)
        )
        sold = high.last_sales[:, offer] + low.last_sales[:, offer] > 0
        return np.where(sold, np.clip(move, -reach, reach), -reach)

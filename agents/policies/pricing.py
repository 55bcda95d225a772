"""Policies that set a seller's prices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ...models.market.best_response import Responder
from ...sim.arrays import Floats
from .policy import Pricing, View

_MOST_REMEMBERED = 1_000


@dataclass(frozen=True)
class FixedPrices:
    """Prices set in advance: one list for all periods, or a row for each."""

    schedule: ArrayLike

    def prices(self, view: View) -> ArrayLike:
        """This period's prices."""
        schedule = np.asarray(self.schedule, dtype=np.float64)
        return schedule if schedule.ndim == 1 else np.asarray(schedule[view.period - 1])


@dataclass(frozen=True)
class PricesByStock:
    """Prices that follow supply, for a seller whose offers are its items, in the same order."""

    rules: Sequence[Callable[[Floats], Floats]]
    """For each item, from units on hand to the price."""

    def prices(self, view: View) -> ArrayLike:
        """Each rule's price, worked out once for each stock that occurs."""
        columns = []
        for rule, stock in zip(self.rules, view.stock.T, strict=True):
            levels, place = np.unique(stock, return_inverse=True)
            columns.append(rule(levels)[place])
        return np.column_stack(columns)


@dataclass(frozen=True)
class RoundedPrices:
    """Another policy's prices, each moved to the nearest multiple of `step`."""

    pricing: Pricing
    step: float

    def prices(self, view: View) -> ArrayLike:
        """The rounded prices; a half goes up."""
        exact = np.asarray(self.pricing.prices(view), dtype=np.float64)
        step = max(self.step, 1e-50)  # a finer one changes no price, and could overflow
        return np.asarray(np.floor(exact / step + 0.5 + 1e-9) * step)


class BestResponse:
    """Opens at given prices, and then posts its best response to what its rivals last posted."""

    def __init__(self, opening: Floats, sellers: Sequence[str], responder: Responder) -> None:
        """`sellers` names those whose offers the responder knows, in order, itself among them."""
        self._opening = opening
        self._sellers = sellers
        self._responder = responder
        self._responses: dict[bytes, Floats] = {}

    def prices(self, view: View) -> Floats:
        """Each replication's response. Those that saw the same prices share one."""
        if view.period == 1:
            return self._opening
        posted = [
            view.rivals[s].prices if s in view.rivals else view.last_prices for s in self._sellers
        ]
        place = next(k for k, name in enumerate(self._sellers) if name not in view.rivals)
        first = sum(each.shape[1] for each in posted[:place])
        if len(self._responses) > _MOST_REMEMBERED:
            self._responses.clear()
        responses = np.array([self._response(row) for row in np.hstack(posted)])
        return responses[:, first : first + len(view.offers)]

    def _response(self, posted: Floats) -> Floats:
        if (key := posted.tobytes()) not in self._responses:
            self._responses[key] = self._responder.respond(posted)
        return self._responses[key]


@dataclass(frozen=True)
class FollowSupply:
    """Raises the price of what would not last the period, until it is expected to.

    Arrays have an entry for each offer.
    """

    SCARCITY: ClassVar[Floats] = np.array([1, 1.02, 1.1, 1.25, 1.5, 2, 3, 5, 10, 30, 200])
    """Demand at the usual price over the stock. Prices in between are interpolated."""

    usual: Floats
    rise: Floats
    """By scarcity: the rise at which the stock is expected just to last."""
    available: Callable[[Floats], Floats]
    """From the stock of each item to the sales of each offer that it allows."""
    demand: Floats
    """At the usual prices, by period and offer."""

    def prices(self, view: View) -> Floats:
        """An empty shelf keeps its usual price, as no price would sell anything from it."""
        stock, steps = self.available(view.stock), np.arange(len(self.SCARCITY))
        scarcity = np.maximum(self.demand[view.period - 1] / np.maximum(stock, 1.0), 1.0)
        place = np.interp(np.log(scarcity) * (stock >= 1), np.log(self.SCARCITY), steps)
        below = np.minimum(place.astype(np.int64), steps[-2])
        low, high = (np.take_along_axis(self.rise, below + k, axis=0) for k in (0, 1))
        return np.asarray(self.usual + low + (place - below) * (high - low))

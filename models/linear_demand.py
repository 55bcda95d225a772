"""Demand that falls in a line with the price: D = max(0, a - b p + ε)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats
from .distributions import Constant, Distribution
from .quadrature import Nodes, Resolution, breakpoints, nodes

FAR_TAIL = 1e-12
"""The chance of a demand so high that no plan need allow for it."""


@dataclass(frozen=True)
class LinearDemand:
    """a is `arrivals`, b is `price_sensitivity`, and ε is `error_scale` times a draw of `error`.

    Prices and units may be arrays, which broadcast.
    """

    arrivals: float
    price_sensitivity: float
    error: Distribution = Constant(0.0)  # noqa: RUF009 (it is frozen)
    error_scale: float = 1.0

    def __post_init__(self) -> None:
        if self.error_scale < 1e-50:  # the same demand, with a scale that can be divided by
            object.__setattr__(self, "error", Constant(0.0))
            object.__setattr__(self, "error_scale", 1.0)

    @cached_property
    def choke_price(self) -> float:
        """The price from which nobody buys; infinite if the price does not matter."""
        highest = max(self.market_span(FAR_TAIL)[1], 0.0)
        return highest / self.price_sensitivity if self.price_sensitivity else np.inf

    def market_span(self, tail: float) -> tuple[float, float]:
        """The lowest and the highest a + ε, with an infinite end cut at the chance `tail`."""
        low, high = self.error.span(tail)
        return self.arrivals + self.error_scale * low, self.arrivals + self.error_scale * high

    def at(self, price: ArrayLike, draw: ArrayLike) -> Floats:
        """D for a draw of the error."""
        return np.asarray(np.maximum(self._level(price) + self.error_scale * np.asarray(draw), 0.0))

    def mean(self, price: ArrayLike) -> Floats:
        """E[D]."""
        return self.beyond(price, 0.0)

    def beyond(self, price: ArrayLike, units: ArrayLike) -> Floats:
        """E(D - units)+, for units of 0 or more."""
        return self.error_scale * self.error.excess(self._draw_for(price, units))

    def chance_beyond(self, price: ArrayLike, units: ArrayLike) -> Floats:
        """P(D > units), for units of 0 or more. A demand that only rounding puts above is not."""
        rounding = 0.0 if self.error.atoms is None else 1e-12 * (self.arrivals + self.error_scale)
        return self.error.at_least(self._draw_for(price, np.add(units, rounding)))

    def breakpoints(self, price: ArrayLike) -> list[Floats]:
        """The demands at which its distribution begins, ends or has a corner."""
        return [self.at(price, draw) for draw in breakpoints(self.error)]

    def nodes(
        self,
        price: Floats,
        resolution: Resolution,
        cuts: Sequence[ArrayLike] = (),
        *,
        above: ArrayLike = 0.0,
    ) -> Nodes:
        """Nodes for E[g(D); D > above], where g is smooth between the `cuts`."""
        draws = [self._draw_for(price, cut) for cut in cuts]
        found = nodes(self.error, resolution, draws, above=self._draw_for(price, above))
        return Nodes(self.at(price[..., None], found.values), found.weights)

    def _level(self, price: ArrayLike) -> Floats:
        return np.asarray(self.arrivals - self.price_sensitivity * np.asarray(price))

    def _draw_for(self, price: ArrayLike, units: ArrayLike) -> Floats:
        return np.asarray((np.asarray(units) - self._level(price)) / self.error_scale)

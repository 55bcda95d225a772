"""What customers buy, given independent valuations V_A and V_B.

With distribution F, density f and S = 1 - F, and the bundle's price P at most P_A + P_B,

    Q_A = S_A(P_A) F_B(P - P_A)        Q_B = S_B(P_B) F_A(P - P_B)
    Q_bundle = E[S_B(P - min(V_A, P_A)); V_A ≥ P - P_B]
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..distributions import Distribution, Uniform
from ..quadrature import Nodes, Resolution, nodes

TIE = 1e-9
"""A bundle that costs no more than this above its parts still sells."""

_SWAP = np.array([1, 0, 2])
_INSIDE = 1e-11  # densities are taken this far within their range, where they are finite


@dataclass(frozen=True)
class Valuation:
    """V = L + (H - L) × a draw of `shape`, for the `lowest` L and the `highest` H."""

    lowest: float
    highest: float
    shape: Distribution

    @cached_property
    def support(self) -> tuple[float, float]:
        """The range of V, which is narrower than L to H if the shape does not fill 0 to 1."""
        low, high = self.value(np.array(self.shape.support)).tolist()
        return low, high

    @property
    def width(self) -> float:
        """H - L."""
        return self.highest - self.lowest

    def value(self, draw: Floats) -> Floats:
        """V for a draw."""
        return self.lowest + self.width * draw

    def draw(self, value: Floats) -> Floats:
        """The draw that gives a value."""
        return (value - self.lowest) / self.width

    def above(self, value: Floats) -> Floats:
        """The survival function S."""
        return self.shape.at_least(self.draw(value))

    def density(self, value: Floats) -> Floats:
        """The density f, which at an end of the range is its limit from within."""
        draw, (low, high) = self.draw(value), self.shape.support
        inside = np.minimum(np.maximum(draw, low + _INSIDE), high - _INSIDE)
        return self.shape.pdf(inside) * (np.abs(inside - draw) < 1e-9) / self.width

    def excess(self, value: Floats) -> Floats:
        """E(V - value)+."""
        return self.width * self.shape.excess(self.draw(value))


@dataclass(frozen=True)
class Valuations:
    """The customers' valuations of A and of B. `nodes` sets the work of each integral."""

    a: Valuation
    b: Valuation
    nodes: int = 16

    def sales(self, price: Floats) -> Floats:
        """The share of customers who buy each offer."""
        if self._swapped:
            return self._swapped.sales(price[..., _SWAP])[..., _SWAP]
        price_a, price_b, both = self._effective(price)
        alone_a, alone_b = self.a.above(price_a), self.b.above(price_b)
        adds_b = self.b.above(both - price_a)
        start, end = self._diagonal(price_a, price_b, both)
        line = self._along(start, end, both)  # for ∫ f_A(v) S_B(P - v) dv
        bundle = self.a.above(end) * adds_b + line.mean(self.b.above(line.values))
        adds_a = self.a.above(both - price_b)
        sales = np.stack([alone_a * (1 - adds_b), alone_b * (1 - adds_a), bundle], axis=-1)
        apart = np.stack([alone_a, alone_b, np.zeros_like(bundle)], axis=-1)
        return np.where((price[..., 2] <= price_a + price_b + TIE)[..., None], sales, apart)

    def margins(self, price: Floats, sales: Floats) -> Floats:
        """The retailer's margins μ at which these prices meet its first-order conditions.

        These say Q_j = Σ m_jk (μ_j - μ_k), where k runs over the other choices, with μ = 0 for
        buying nothing, and m_jk is the density of the customers indifferent between j and k.
        """
        if self._swapped:
            return self._swapped.margins(price[..., _SWAP], sales[..., _SWAP])[..., _SWAP]
        price_a, price_b, both = self._effective(price)
        offered, bundled = np.isfinite(price[..., :2]), np.isfinite(price[..., 2:])
        own = np.stack([self.a.density(price_a), self.b.density(price_b)], axis=-1)
        wants = np.stack([self.a.above(price_a), self.b.above(price_b)], axis=-1)
        for_b, for_a = both - price_a, both - price_b
        adds = np.stack([self.b.above(for_b), self.a.above(for_a)], axis=-1)
        indifferent = np.stack([self.b.density(for_b), self.a.density(for_a)], axis=-1)
        to_nothing = offered * own * (1 - bundled * adds)
        to_bundle = offered * bundled * wants * indifferent
        least = 1e-30 / (self.a.width + self.b.width)
        leaving = np.maximum(to_nothing + to_bundle, least)
        diverted = to_bundle / leaving
        line = self._along(*self._diagonal(price_a, price_b, both), both)
        on_edge = line.mean(self.b.density(line.values))  # ∫ f_A(v) f_B(P - v) dv
        bundle = (sales[..., 2] + (diverted * sales[..., :2]).sum(axis=-1)) / np.maximum(
            on_edge + (diverted * to_nothing).sum(axis=-1), least
        )
        alone = sales[..., :2] / leaving + diverted * bundle[..., None]
        return np.concatenate([alone, bundle[..., None]], axis=-1)

    def surplus(self, price: Floats) -> float:
        """E max(0, V_A - P_A, V_B - P_B, V_A + V_B - P), with the mean over V_B in closed form."""
        if self._swapped:
            return self._swapped.surplus(price[..., _SWAP])
        price_a, price_b, both = self._effective(price)
        bends = [*self.b.support, *self.b.value(np.array(self.b.shape.kinks))]
        cuts = [price_a, both - price_b, *(both - bend for bend in bends)]
        found = nodes(self.a.shape, Resolution(self.nodes, 0), [self.a.draw(cut) for cut in cuts])
        value = self.a.value(found.values)
        without_b, with_b = np.maximum(value - price_a, 0.0), np.maximum(value - both, -price_b)
        return float(found.mean(without_b + self.b.excess(without_b - with_b)))

    @cached_property
    def _swapped(self) -> "Valuations | None":
        """A and B exchanged, if B is narrower: integrands are smoothest over the narrower one."""
        return Valuations(self.b, self.a, self.nodes) if self.b.width < self.a.width else None

    def _effective(self, price: Floats) -> tuple[Floats, Floats, Floats]:
        """Finite prices that leave every customer as well off."""
        price_a = np.minimum(price[..., 0], self.a.support[1])
        price_b = np.minimum(price[..., 1], self.b.support[1])
        return price_a, price_b, np.minimum(price[..., 2], price_a + price_b)

    def _diagonal(self, price_a: Floats, price_b: Floats, both: Floats) -> tuple[Floats, Floats]:
        """The range of V_A in which some are indifferent between the bundle and nothing."""
        start = np.maximum(both - price_b, self.a.support[0])
        return start, np.maximum(np.minimum(price_a, both - self.b.support[0]), start)

    def _along(self, start: Floats, end: Floats, both: Floats) -> Nodes:
        """Nodes of P - V_A on the diagonal. For uniform valuations its midpoint is enough."""
        a, b = self.a, self.b
        if isinstance(a.shape, Uniform) and isinstance(b.shape, Uniform):
            chance = (end - start) / (a.support[1] - a.support[0])
            return Nodes((both - (start + end) / 2)[..., None], chance[..., None])
        cuts = [a.draw(both - bend) for bend in b.value(np.array(b.shape.kinks))]
        found = nodes(
            a.shape, Resolution(self.nodes, 0), cuts, above=a.draw(start), up_to=a.draw(end)
        )
        return Nodes(both[..., None] - a.value(found.values), found.weights)

"""The retailer's best response to wholesale prices. At cost, it is the centralized optimum."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..cube_search import maximize_in_cube
from .menus import APART, MIXED, Menu
from .valuations import Valuations

UNSOLD = 1e-9
"""The share of customers below which an offer counts as unsold."""

_TIE_BREAK = 1e-8  # the weight of the supplier's profit in the retailer's objective


class ChainPrices(NamedTuple):
    """Retail and wholesale prices, with a wholesale price even for an offer that is not made."""

    price: Floats
    wholesale: Floats


@dataclass(frozen=True)
class Chain:
    """The customers, and what each offer costs the supplier to make."""

    valuations: Valuations
    cost: tuple[float, ...]

    def profits(self, terms: ChainPrices) -> tuple[Floats, Floats]:
        """The retailer's and the supplier's profit, before any fee."""
        sales = self.valuations.sales(terms.price)
        margin = np.where(np.isfinite(terms.price), terms.price - terms.wholesale, 0.0)
        return (margin * sales).sum(axis=-1), ((terms.wholesale - self.cost) * sales).sum(axis=-1)

    def with_nodes(self, nodes: int) -> "Chain":
        """The same chain, with more or less work in each integral."""
        return replace(self, valuations=replace(self.valuations, nodes=nodes))


def best_prices(chain: Chain, menu: Menu, wholesale: Floats) -> Floats:
    """The best prices on a menu, for each of a batch of wholesale prices."""
    paid = wholesale[..., None, :]

    def profit(points: Floats) -> Floats:
        retailer, supplier = chain.profits(ChainPrices(menu.prices(chain.valuations, points), paid))
        return retailer + _TIE_BREAK * supplier

    best = maximize_in_cube(profit, menu.size, points=menu.grid_points, peaks=3, tolerance=1e-14)
    return menu.prices(chain.valuations, best.at)


def best_response(chain: Chain, menu: Menu, wholesale: Floats) -> ChainPrices:
    """The retailer's best prices when offered this menu, of which it may leave any part out."""
    terms = ChainPrices(best_prices(chain, menu, wholesale), wholesale)
    if menu == MIXED and wholesale[2] > wholesale[:2].sum():
        apart = ChainPrices(best_prices(chain, APART, wholesale), wholesale)
        if chain.profits(apart)[0] >= chain.profits(terms)[0]:
            return apart
    return terms


def without_unsold(chain: Chain, terms: ChainPrices) -> ChainPrices:
    """The same terms less the offers that nobody takes, unless nobody takes any."""
    sold = chain.valuations.sales(terms.price) > UNSOLD
    return terms._replace(price=np.where(sold, terms.price, np.inf)) if sold.any() else terms

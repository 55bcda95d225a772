"""The components and their bundle, and who buys what at given prices.

    symbol  name             symbol  name
    Q       bundle_quality   R       the bundle's price
    C       bundle_cost      T       the valuation from which customers take the bundle

A customer's best basket holds each component with θq ≥ r, and is worth U(θ) = Σ max(0, θq - r).
She takes the bundle instead if θQ - R ≥ U(θ).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..distributions import Distribution
from ..quality.choice import tie_at, upgrade_share


class PriceMenu(NamedTuple):
    """Prices, each of which is infinite for what is not on sale."""

    price: Floats
    bundle_price: float = np.inf


class MenuPrediction(NamedTuple):
    """What a menu brings in, for each customer who comes."""

    sales: Floats
    """Of each component by itself."""
    bundle_sales: float
    no_purchase: float
    revenue: float
    profit: float
    bundle_threshold: float
    """T; infinite if nobody would ever take the bundle."""


@dataclass(frozen=True)
class Suite:
    """The components, one array entry each, and the bundle of them all."""

    valuation: Distribution
    quality: Floats
    cost: Floats
    extra_quality: float
    bundle_cost: float

    def __len__(self) -> int:
        return len(self.quality)

    @property
    def bundle_quality(self) -> float:
        """The components' qualities, and what the bundle adds."""
        return float(self.quality.sum()) + self.extra_quality

    def nothing(self) -> PriceMenu:
        """The menu with nothing on sale."""
        return PriceMenu(np.full(len(self), np.inf))

    def quality_beyond(self, order: Ints) -> Floats:
        """Q - Q_j: what the bundle adds to the first j of these components, for j from 0.

        It is summed from the far end, so that it is exactly 0 when there is nothing to add.
        """
        others = np.delete(self.quality, order).sum() + self.extra_quality
        return np.cumsum(np.append(others, self.quality[order][::-1]))[::-1]

    def predict(self, menu: PriceMenu) -> MenuPrediction:
        """The share of customers who buy each thing, and the money from that."""
        listed = np.flatnonzero(menu.price < np.inf)
        listed = listed[np.argsort(menu.price[listed] / self.quality[listed], kind="stable")]
        quality, price = self.quality[listed], menu.price[listed]
        threshold, bundles = self._bundle_demand(listed, menu)
        wanted = upgrade_share(self.valuation, price / quality, quality, price)
        sales = np.zeros(len(self))
        sales[listed] = np.maximum(wanted - bundles, 0.0)
        revenue = float((sales[listed] * price).sum()) + (bundles and bundles * menu.bundle_price)
        cost = float((sales * self.cost).sum()) + bundles * self.bundle_cost
        no_purchase = 1 - float(wanted.max(initial=bundles))
        return MenuPrediction(sales, bundles, no_purchase, revenue, revenue - cost, threshold)

    def _bundle_demand(self, listed: Ints, menu: PriceMenu) -> tuple[float, float]:
        """T and G(T). The bundle must beat each basket of the j components most worth buying."""
        beyond = self.quality_beyond(listed)
        premium = menu.bundle_price - np.cumsum(np.append(0.0, menu.price[listed]))
        adds = beyond > 0
        if menu.bundle_price == np.inf or (premium[~adds] > tie_at(menu.bundle_price)).any():
            return np.inf, 0.0
        thresholds = premium[adds] / beyond[adds]
        reach = upgrade_share(self.valuation, thresholds, beyond[adds], menu.bundle_price)
        return float(thresholds.max()), float(reach.min())

"""Two products, and what a plan for them is expected to bring.

Product j has its own demand D_j and the stock Q_j. Of the X_i = (D_i - Q_i)+ customers who
find the other product i sold out, a share α tries j. So

    sales_j = min(Q_j, D_j + α X_i)
    turned_away_j = X_j + cannibalized_j
    profit_j = (p - h) sales_j - (c - h) Q_j - s turned_away_j

Arrays of prices and stocks have the two products along their first axis, and any batch after it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..linear_demand import LinearDemand
from ..newsvendor import Newsvendor
from ..quadrature import Resolution


@dataclass(frozen=True)
class Substitute:
    """One of the two. A fixed price is a range of no width."""

    demand: LinearDemand
    cost: float
    salvage: float
    shortage_cost: float
    switch_probability: float
    """α: the chance that one of its customers who finds it sold out tries the other."""
    cannibalization_rate: float
    """θ: of the other product by its customers, in the fixed-rate model."""
    first_out_probability: float
    """γ or 1 - γ: the chance that it runs out first when both do, in the fixed-rate model."""
    min_price: float
    max_price: float


class Shelf(NamedTuple):
    """A product with its part of a batch of plans."""

    product: Substitute
    price: Floats
    stock: Floats


class ProductPrediction(NamedTuple):
    """The means for one product."""

    profit: Floats
    demand: Floats
    sales: Floats
    turned_away: Floats
    cannibalized: Floats


@dataclass(frozen=True)
class Pair:
    """The two products, and the model of how switchers displace a product's own customers."""

    products: tuple[Substitute, Substitute]
    fixed_rate: bool = False

    def predict(
        self, price: Floats, stock: Floats, resolution: Resolution
    ) -> list[ProductPrediction]:
        """Each product's prediction."""
        first, second = (
            Shelf(product, price[k, ...], stock[k, ...]) for k, product in enumerate(self.products)
        )
        return [self._predict(first, second, resolution), self._predict(second, first, resolution)]

    def profit(self, price: Floats, stock: Floats, resolution: Resolution) -> Floats:
        """The mean profit of each plan."""
        first, second = self.predict(price, stock, resolution)
        return first.profit + second.profit

    def _predict(self, own: Shelf, other: Shelf, resolution: Resolution) -> ProductPrediction:
        product, price, stock = own
        demand, short = product.demand.mean(price), product.demand.beyond(price, stock)
        sales, cannibalized = demand - short, np.zeros(price.shape)
        if other.product.switch_probability:
            gained = _sales_to_switchers(own, other, short, resolution)
            sales = sales + gained
            if self.fixed_rate:
                cannibalized = _at_a_fixed_rate(own, other, gained)
            else:
                cannibalized = _by_arrival_order(own, other, resolution)
        newsvendor = Newsvendor(price, product.cost, product.salvage, product.shortage_cost)
        turned_away = short + cannibalized
        profit = newsvendor.profit(sales + turned_away, sales, stock)
        return ProductPrediction(profit, demand, sales, turned_away, cannibalized)


def _sales_to_switchers(own: Shelf, other: Shelf, short: Floats, resolution: Resolution) -> Floats:
    """What switching adds to sales: E min(α X_i, (Q_j - D_j)+), given E X_j as `short`.

    For k = min(α X_i, Q_j) switchers this is k - (E(D_j - (Q_j - k))+ - E X_j).
    """
    demand, alpha = own.product.demand, other.product.switch_probability
    spare = [own.stock, *(own.stock - level for level in demand.breakpoints(own.price))]
    cuts = [other.stock + units / alpha for units in spare]
    wanted = other.product.demand.nodes(other.price, resolution, cuts, above=other.stock)
    stock = own.stock[..., None]
    switchers = np.clip(alpha * (wanted.values - other.stock[..., None]), 0.0, stock)
    displaced = demand.beyond(own.price[..., None], stock - switchers) - short[..., None]
    return wanted.mean(switchers - displaced)


def _at_a_fixed_rate(own: Shelf, other: Shelf, gained: Floats) -> Floats:
    """The source's count: θ of the excess demand if D_j ≤ Q_j, and otherwise γ θ α X_i."""
    rival = other.product
    switchers = rival.switch_probability * rival.demand.beyond(other.price, other.stock)
    when_short = switchers * own.product.demand.chance_beyond(own.price, own.stock)
    excess = np.maximum(switchers - when_short - gained, 0.0)
    return rival.cannibalization_rate * (excess + rival.first_out_probability * when_short)


def _by_arrival_order(own: Shelf, other: Shelf, resolution: Resolution) -> Floats:
    """The count when both streams of customers flow evenly through the season.

    If i runs out first, j runs out at the time t = (Q_j + α Q_i) / (D_j + α D_i), having served
    t D_j of its own customers. So the count is E(min(D_j, Q_j) - t D_j)+.
    """
    alpha, rival = other.product.switch_probability, other.product.demand
    pooled = own.stock + alpha * other.stock
    cuts = [own.stock]
    for level in rival.breakpoints(other.price):
        both_out = level * own.stock / np.maximum(other.stock, 1e-100)
        cuts.append(np.where(level > other.stock, pooled - alpha * level, both_out))
    outer = own.product.demand.nodes(own.price, resolution, cuts)
    demand, stock, pooled = outer.values, own.stock[..., None], pooled[..., None]
    served = np.minimum(demand, stock)
    begins = (pooled * np.maximum(demand / np.maximum(stock, 1e-100), 1.0) - demand) / alpha
    inner = rival.nodes(other.price[..., None], resolution, above=np.maximum(begins, 0.0))
    time = pooled[..., None] / np.maximum(demand[..., None] + alpha * inner.values, 1e-100)
    return outer.mean(inner.mean(np.maximum(served[..., None] - time * demand[..., None], 0.0)))

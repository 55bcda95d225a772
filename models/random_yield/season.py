"""One season's supply, demand and money, and what a plan yields in it.

An order Q brings x = r Q good units, each at a mean cost c'. At the price p, with salvage h and
shortage cost s,

    lost = E(D - x)+        sales = E[D] - lost
    profit = p sales + h (x - sales) - s lost - c' x
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..distributions import Distribution
from ..linear_demand import FAR_TAIL, LinearDemand
from ..newsvendor import Newsvendor
from ..quadrature import Nodes, Resolution, nodes
from ..search import maximize

SEARCHING = Resolution(nodes=16, atoms=1000)
REPORTING = Resolution(nodes=64, atoms=10_000)


class YieldPrediction(NamedTuple):
    """What a plan is expected to bring."""

    profit: float
    revenue: float
    demand: float
    sales: float
    leftover: float
    lost_sales: float
    good_units: float
    price: float


@dataclass(frozen=True)
class YieldSeason:
    """`good_share` is r, and `cost` is c'. The limits bind the planner, and no given plan."""

    demand: LinearDemand
    good_share: Distribution
    cost: float
    salvage: float = 0.0
    shortage_cost: float = 0.0
    min_price: float = 0.0
    max_price: float = np.inf
    max_order: float = np.inf

    @property
    def price_range(self) -> tuple[float, float]:
        """The limits, less the prices that are beyond turning everybody away."""
        return self.min_price, max(self.min_price, min(self.max_price, self.demand.choke_price))

    def newsvendor(self, price: Floats | float) -> Newsvendor:
        """The newsvendor problem of a good unit."""
        return Newsvendor(price, self.cost, self.salvage, self.shortage_cost)

    def profit(self, price: Floats, good_units: Floats) -> Floats:
        """The mean profit once the delivery is known."""
        demand = self.demand.mean(price)
        sales = demand - self.demand.beyond(price, good_units)
        return self.newsvendor(price).profit(demand, sales, good_units)

    def shares(self, order: ArrayLike, cuts: list[Floats], resolution: Resolution) -> Nodes:
        """Nodes of r, cut where the order brings each of these numbers of good units."""
        size = np.maximum(order, 1e-100)
        return nodes(self.good_share, resolution, [units / size for units in cuts])

    def means(self, order: float, shares: Nodes, price: Floats) -> YieldPrediction:
        """The means, given the price at each node."""
        good_units = order * shares.values
        demand, lost = self.demand.mean(price), self.demand.beyond(price, good_units)
        sales = np.clip(demand - lost, 0.0, good_units)
        return YieldPrediction(
            profit=float(shares.mean(self.profit(price, good_units))),
            revenue=float(shares.mean(price * sales)),
            demand=float(shares.mean(demand)),
            sales=float(shares.mean(sales)),
            leftover=float(shares.mean(good_units - sales)),
            lost_sales=float(shares.mean(lost)),
            good_units=order * self.good_share.expectation,
            price=float(shares.mean(price)),
        )

    def order_bound(self, low: Floats | float, high: Floats | float) -> Floats:
        """A limit on the best order at prices in a range: (c' - h) E[r] Q ≤ (p + s - h) E[D]."""
        most_gain = np.maximum(self.newsvendor(high).sale_value, 0.0) * self.demand.mean(low)
        overage = (self.cost - self.salvage) * self.good_share.expectation
        return np.asarray(np.minimum(most_gain / overage, self.max_order))

    def demand_levels(self, count: int) -> Floats:
        """Units from 0 to the highest demand: evenly through the bulk, then out along the tail."""
        tails = np.geomspace(1e-2, FAR_TAIL, 11)
        highest = np.maximum(self.demand.at(0.0, self.demand.error.quantile(1 - tails)), 1e-100)
        return np.unique([*np.linspace(0.0, highest[0], count), *highest])

    def search_prices(self, profit: Callable[[Floats], Floats]) -> Floats:
        """The most profitable price. Of equal ones it takes the highest, as fewest go short."""
        mirrored = maximize(lambda minus: profit(-minus), -self.price_grid()[::-1], zooms=12)
        return 0.0 - mirrored.at  # never -0.0

    def price_grid(self) -> Floats:
        """Prices that are close enough to tell the peaks of profit apart."""
        low, high = self.price_range
        clearing = self.demand_levels(49) / self.demand.price_sensitivity
        inside = clearing[(low < clearing) & (clearing < high)]
        return np.unique([*inside, *np.linspace(low, high, 1 + max(1, 16 - len(inside)))])

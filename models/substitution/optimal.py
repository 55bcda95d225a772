"""The best prices and stocks.

Profit has several peaks and narrow ridges. So each region of plans is mapped onto a cube in which a
stock is measured against the demand that it faces, and the ridges run nearly along the axes.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..arrays import Floats
from ..cube_search import maximize_in_cube
from ..quadrature import Resolution
from .pair import Pair, Substitute

Region = Callable[[Pair, Floats, Floats], Floats]
"""From the prices, and a share from 0 to 1 for each product, to the stocks."""

LIMIT_TAIL = 1e-3
"""Where an unbounded range of demand is cut, to give a limit."""

_SCANNING = Resolution(nodes=4, atoms=16)
_CLIMBING = Resolution(nodes=12, atoms=64)


def best_plan(pair: Pair, *, within_demand: bool) -> tuple[Floats, Floats]:
    """The best prices and stocks, with each stock within its own range of demand or else free."""
    found = [_best_in(pair, _within_demand)]
    for scarce in () if within_demand else (0, 1):
        region = partial(_one_runs_out, scarce)
        found.append(_best_in(pair, region))
        # Switchers pay any price, so above the choke price only the highest is of use.
        other = pair.products[1 - scarce]
        if other.max_price > max(other.demand.choke_price, other.min_price):
            at_highest = replace(other, min_price=other.max_price)
            products = (at_highest, pair.products[1]) if scarce else (pair.products[0], at_highest)
            found.append(_best_in(replace(pair, products=products), region))
    _, price, stock = max(found, key=lambda best: best[0])
    return price, stock


def demand_range(
    product: Substitute, price: Floats, tail: float = LIMIT_TAIL
) -> tuple[Floats, Floats]:
    """The lowest and the highest demand of the product's own customers."""
    low, high = product.demand.error.span(tail)
    return product.demand.at(price, low), product.demand.at(price, high)


def _best_in(pair: Pair, region: Region) -> tuple[float, Floats, Floats]:
    low = np.array([product.min_price for product in pair.products])
    useful = [min(product.max_price, product.demand.choke_price) for product in pair.products]
    width = np.maximum(useful - low, 0.0)
    free = np.flatnonzero(width)

    def plan(point: Floats) -> tuple[Floats, Floats]:
        shares = np.zeros((*point.shape[:-1], 2))
        shares[..., free] = point[..., 2:]
        price = (low + width * shares).T
        return price, region(pair, price, point[..., :2].T)

    best = maximize_in_cube(
        lambda points: pair.profit(*plan(points), _CLIMBING),
        2 + len(free),
        points=(33, 15, 9)[len(free)],
        peaks=6,
        tolerance=1e-9,
        rough=lambda points: pair.profit(*plan(points), _SCANNING),
    )
    return float(best.value), *plan(best.at)


def _within_demand(pair: Pair, price: Floats, shares: Floats) -> Floats:
    low, high = np.stack(
        [demand_range(*each) for each in zip(pair.products, price, strict=True)], 1
    )
    return np.asarray(low + shares * (high - low))


def _one_runs_out(scarce: int, pair: Pair, price: Floats, shares: Floats) -> Floats:
    """One stock up to its own demand, and the other up to all who could then ask for it.

    The two such regions hold the best plan, since two stocks that never run out would be wasteful.
    """
    products, other = pair.products, 1 - scarce
    # No unit pays for itself if its chance of being wanted is below overage / most_gain.
    most_gain = sum(p.max_price + p.shortage_cost + abs(p.salvage) for p in products)
    tail = min(LIMIT_TAIL, *((p.cost - p.salvage) / (4 * most_gain + p.cost) for p in products))
    highest = [demand_range(p, price[k], max(tail, 1e-12))[1] for k, p in enumerate(products)]
    switchers = products[scarce].switch_probability * (1 - shares[scarce]) * highest[scarce]
    highest[other] = highest[other] + switchers
    return np.asarray(shares * np.stack(highest))

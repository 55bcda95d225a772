"""What orders cost under all-units quantity discounts, freight and fixed costs.

Orders have a last axis with one entry for each quote. Any axes before it, such as replications, are
priced separately, and no row's result depends on the others.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats

_FULL = 1e-9  # a truck that is this close to full, as a share, is full


@dataclass(frozen=True)
class Freight:
    """A tariff by weight: trucks of capacity W at r each, and θ for what goes without one (LTL).

    A weight w costs the least of r T + θ max(0, w - T W) over whole T. Without LTL, T W ≥ w;
    without part loads, T W ≤ w; and with neither trucks nor LTL, freight is free.
    """

    truck_capacity: float | None = None
    truck_cost: float = 0.0
    ltl_rate: float | None = None
    part_loads: bool = True

    def cost(self, weight: ArrayLike) -> Floats:
        """The freight for each weight."""
        weight = np.asarray(weight, dtype=np.float64)
        if self.truck_capacity is None:
            return np.asarray(weight * (self.ltl_rate or 0.0))
        loads = weight / self.truck_capacity
        whole = np.rint(loads)
        loads = np.where((whole > 0) & (np.abs(loads - whole) <= _FULL), whole, loads)
        by_truck: Floats = self.truck_cost * np.ceil(loads)
        if self.ltl_rate is None:
            return by_truck
        mixed = self.truck_cost * np.floor(loads) + self.ltl_rate * self.truck_capacity * (
            loads % 1
        )
        least: Floats = np.minimum(mixed, self.ltl_rate * weight)
        return np.minimum(least, by_truck) if self.part_loads else least

    @property
    def least_rate(self) -> float:
        """No weight travels for less than this a unit."""
        by_truck = self.truck_cost / self.truck_capacity if self.truck_capacity else math.inf
        least = min(by_truck, math.inf if self.ltl_rate is None else self.ltl_rate)
        return least if least < math.inf else 0.0

    @property
    def is_linear(self) -> bool:
        """Whether every weight travels at the least rate, as no truck would ever be cheaper."""
        return self.truck_capacity is None or self.ltl_rate == self.least_rate


@dataclass(frozen=True)
class Vendor:
    """A supplier's terms for a whole order."""

    fixed_cost: float = 0.0
    """Paid if anything is ordered there."""
    freight: Freight = Freight()


class Tier(NamedTuple):
    """An order of at least `min_quantity` units pays `cost` on all of them."""

    min_quantity: int
    cost: float


@dataclass(frozen=True)
class Quote:
    """One vendor's terms for one product, both given by position."""

    vendor: int
    product: int
    tiers: tuple[Tier, ...]
    """By rising quantity from 0. Cost never rises along them."""
    fixed_cost: float = 0.0
    """Paid if anything is ordered under this quote."""

    def unit_cost(self, units: ArrayLike) -> Floats:
        """What each unit of an order of that size costs."""
        quantities, costs = np.transpose(self.tiers)
        return np.asarray(costs[np.searchsorted(quantities, np.asarray(units), side="right") - 1])


class Bill(NamedTuple):
    """What orders cost, with a last axis of vendors."""

    purchases: Floats
    freight: Floats
    fixed_cost: Floats


class Tariffs:
    """All that can be bought, and on what terms. `weight` is that of a unit of each product."""

    def __init__(self, vendors: Sequence[Vendor], quotes: Sequence[Quote], weight: Floats) -> None:
        self.vendors = tuple(vendors)
        self.quotes = tuple(quotes)
        self.weight = weight
        self.vendor_of = np.array([quote.vendor for quote in quotes], dtype=np.int64)
        self.product_of = np.array([quote.product for quote in quotes], dtype=np.int64)

    def received(self, orders: Floats) -> Floats:
        """The units of each product that the orders bring."""
        units = np.zeros((*orders.shape[:-1], len(self.weight)))
        np.add.at(units.T, self.product_of, orders.T)
        return units

    def bill(self, orders: Floats) -> Bill:
        """What the orders cost at each vendor."""
        purchases, weight, fixed, freight = np.zeros((4, *orders.shape[:-1], len(self.vendors)))
        for index in np.flatnonzero(orders.any(axis=tuple(range(orders.ndim - 1)))).tolist():
            quote, units = self.quotes[index], orders[..., index]
            purchases[..., quote.vendor] += units * quote.unit_cost(units)
            weight[..., quote.vendor] += units * self.weight[quote.product]
            fixed[..., quote.vendor] += (units > 0) * quote.fixed_cost
        for index, vendor in enumerate(self.vendors):
            freight[..., index] = vendor.freight.cost(weight[..., index])
            fixed[..., index] += (weight[..., index] > 0) * vendor.fixed_cost
        return Bill(purchases, freight, fixed)

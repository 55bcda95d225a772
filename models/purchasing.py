"""What orders cost under all-units quantity discounts, freight and fixed costs.

An order has a last axis with an entry for each line. Any axes before it, such as replications, are
priced separately, and no row's result depends on the others.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats, Ints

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


class Bill(NamedTuple):
    """What an order costs."""

    purchases: Floats
    freight: Floats
    order_cost: Floats


class Tariff:
    """What one supplier charges for an order. Arguments are by line, or the same for all.

    Args:
        cost: The list cost of a unit.
        discounts: For some lines, the tiers at which every unit costs less.
        weight: That of a unit.
        line_cost: Paid if anything is billed on the line.
        vendor: The terms for the order as a whole.
    """

    def __init__(
        self,
        cost: ArrayLike = 0.0,
        discounts: Mapping[int, Sequence[Tier]] | None = None,
        *,
        weight: ArrayLike = 1.0,
        line_cost: ArrayLike = 0.0,
        vendor: Vendor | None = None,
    ) -> None:
        self.cost = np.asarray(cost, dtype=np.float64)
        self.weight = np.asarray(weight, dtype=np.float64)
        self.line_cost = np.asarray(line_cost, dtype=np.float64)
        self.vendor = vendor or Vendor()
        discounts = discounts or {}
        depth = max(map(len, discounts.values()), default=0)
        self.tiers = np.full((depth, 2, self.cost.size), np.inf)
        """The least quantity and the cost of each line's k-th tier; infinite if it has none."""
        for line, tiers in discounts.items():
            self.tiers[: len(tiers), :, line] = np.reshape(tiers, (-1, 2))

    def unit_cost(self, ordered: Floats) -> Floats:
        """What each unit costs on lines of these sizes."""
        cost = self.cost
        for least, discounted in self.tiers:
            cost = np.where(ordered >= least, np.minimum(cost, discounted), cost)
        return cost

    def bill(self, units: Floats, ordered: Floats | None = None) -> Bill:
        """The bill for these units. If they are fewer than were `ordered`, discounts still hold."""
        cost, used = self.unit_cost(units if ordered is None else ordered), units > 0
        return Bill(
            _total(units * cost),
            self.vendor.freight.cost(_total(units * self.weight)),
            _total(used * self.line_cost) + used.any(axis=-1) * self.vendor.fixed_cost,
        )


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

    @cached_property
    def by_vendor(self) -> list[tuple[Ints, Tariff]]:
        """Each vendor's quotes, in the order of the products, and its tariff with those lines."""
        found = []
        for index, vendor in enumerate(self.vendors):
            own = np.flatnonzero(self.vendor_of == index)
            own = own[np.argsort(self.product_of[own])]
            quotes = [self.quotes[quote] for quote in own]
            tariff = Tariff(
                [quote.tiers[0].cost for quote in quotes],
                {line: quote.tiers[1:] for line, quote in enumerate(quotes)},
                weight=self.weight[self.product_of[own]],
                line_cost=[quote.fixed_cost for quote in quotes],
                vendor=vendor,
            )
            found.append((own, tariff))
        return found

    def bill(self, orders: Floats) -> Bill:
        """What orders by quote cost, with a last axis of vendors."""
        bills = np.zeros((len(Bill._fields), *orders.shape[:-1], len(self.vendors)))
        for index, (own, tariff) in enumerate(self.by_vendor):
            if (units := orders[..., own]).any():
                bills[..., index] = tariff.bill(units)
        return Bill(*bills)

    def shares(self, planned: Floats) -> Floats:
        """Each quote's share of what earlier vendors leave of an order that is split as planned."""
        weights, left = planned.astype(np.float64), self.received(planned)
        for own, _ in self.by_vendor:
            products, taken = self.product_of[own], weights[own]
            weights[own] = taken / np.maximum(left[products], 1.0)
            left[products] -= taken
        return weights


def _total(values: Floats) -> Floats:
    # Summing contiguous rows rounds alike however many there are.
    return np.asarray(np.ascontiguousarray(values).sum(axis=-1))

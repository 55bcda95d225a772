"""What whole orders cost, and how much of them suppliers and vehicles can take.

A group is all that one buyer orders from one supplier. Its items share each order.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..purchasing import Vendor
from .records import Records


@dataclass(frozen=True)
class OrderTerms:
    """The terms on which a set of items is bought."""

    vendors: Sequence[Vendor]
    capacity: Floats
    """By supplier: the units that it accepts orders for in a period."""
    supplier: Ints
    """By group, as are the next two."""
    trip_time: Floats
    """The periods that a vehicle needs for one load, out and back; 0 where none drives."""
    trip_cost: Floats
    tiers: Floats
    """By tier, the least quantity and the cost (rows) for each item; infinite if it has none."""
    vehicles: int = 0
    vehicle_load: float = np.inf

    @classmethod
    def plain(cls, items: int, order_cost: float = 0.0) -> "OrderTerms":
        """For items that are each a group, with no limits, freight or discounts."""
        none, supplier = np.zeros(items), np.zeros(items, dtype=np.int64)
        tiers = np.zeros((0, 2, items))
        return cls([Vendor(order_cost)], np.array([np.inf]), supplier, none, none, tiers)

    def total(self, items: Records, values: Floats) -> Floats:
        """The sum over each group's items."""
        return np.bincount(items["group"], values, len(self.supplier)).astype(np.float64)

    def carriage(self, weight: Floats, *, by_fleet: bool = True) -> Floats:
        """The fixed cost, freight and trips of orders with these weights, by group (last axis)."""
        loads = np.maximum(np.ceil(weight / self.vehicle_load - 1e-9), weight > 0)
        cost = loads * self.trip_cost * by_fleet
        for place in np.unique(self.supplier).tolist():
            own, vendor = self.supplier == place, self.vendors[place]
            part = weight[..., own]
            cost[..., own] += vendor.freight.cost(part) + vendor.fixed_cost * (part > 0)
        return np.asarray(cost)

    def unit_cost(self, items: Records, ordered: Floats) -> Floats:
        """What a unit costs in orders of these sizes."""
        cost = items["cost"]
        for least, discounted in self.tiers:
            cost = np.where(ordered >= least, np.minimum(cost, discounted), cost)
        return np.asarray(cost)

    @property
    def full_load(self) -> Floats:
        """By group: the weight that fills a truck, or else a vehicle; 0 if nothing is gained."""
        trucks = [0.0 if v.freight.is_linear else v.freight.truck_capacity for v in self.vendors]
        truck, paid = np.array(trucks)[self.supplier], self.trip_cost > 0
        vehicle = np.where(paid & (self.vehicle_load < np.inf), self.vehicle_load, 0.0)
        return np.asarray(np.where(truck > 0, truck, vehicle))

    @property
    def least_rate(self) -> Floats:
        """By group: no weight travels for less than this a unit."""
        rate = np.array([vendor.freight.least_rate for vendor in self.vendors])[self.supplier]
        return np.asarray(rate + self.trip_cost / self.vehicle_load)

    def fleet_use(self, items: Records) -> float:
        """The share of the vehicles' time that full loads of mean demand would take."""
        loads = self.total(items, items["mean"] * items["weight"]) / self.vehicle_load
        return float(loads @ self.trip_time / max(self.vehicles, 1))

    def needs(self, items: Records) -> Floats:
        """By group: the units of an order for mean demand."""
        return self.total(items, items["mean"] * items["review_period"] / items["good_share"])

    def fleet_limit(self, items: Records) -> Floats:
        """By group: the units of an order that its share of the vehicles' time can carry."""
        if not (use := self.fleet_use(items)):
            return np.full(len(self.supplier), np.inf)
        return np.asarray(np.where(self.trip_time > 0, self.needs(items) / use, np.inf))

    def allowance(self, items: Records) -> Floats:
        """By group: the units of an order that it can count on.

        It has its share of a supplier that is short, or else all that the others do not need.
        """
        need, capacity = self.needs(items), self.capacity[self.supplier]
        every = np.bincount(self.supplier, need)[self.supplier]
        share = np.divide(need, every, out=np.ones(len(need)), where=need > 0)
        allowed = np.where(every > capacity, share * capacity, capacity - every + need)
        return np.asarray(np.minimum(allowed, self.fleet_limit(items)))

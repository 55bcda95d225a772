"""Like vehicles that carry several sellers' orders from their suppliers."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...models.market.haulage import NOWHERE, STEPS, Roadmap, schedule, transit_periods
from ...sim.arrays import Floats, row_totals
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor, Market
from .carrier import Carrier
from .roads import Frictions
from .vehicle import Haul, Vehicle
from .yard import Yard

_ROUNDING = 1e-9
_LONGEST_WAIT = 8  # orders that have waited longer are equally urgent


@dataclass(frozen=True)
class Haulage:
    """The vehicles and their lanes."""

    roadmap: Roadmap
    suppliers: Sequence[str]
    sellers: Sequence[str]
    """The names behind the roadmap's numbers."""
    weight: Floats
    """By item."""
    count: int = 0
    capacity: float = math.inf
    travel_cost: float = 0.0
    """For each period of planned driving. The seller whose load it is pays."""
    fixed_cost: float = 0.0
    """For each vehicle and period. The sellers that have lanes share it equally."""
    frictions: Frictions = field(default=Frictions())


class _Cargo(NamedTuple):
    lane: int
    units: Floats
    due: int


class Fleet(Actor):
    """Holds goods from the supplier's yard to the seller's shelf. Cast it before the sellers.

    What arrives during a period is shelved as the next begins. So a load that misses the end of a
    period, however narrowly, is missing for all of the next.
    """

    def __init__(self, market: Market, haulage: Haulage) -> None:
        super().__init__(market, "(fleet)")
        self._haulage, roadmap = haulage, haulage.roadmap
        self._roadmap = roadmap
        self._ends = [
            (haulage.suppliers[supplier], haulage.sellers[seller])
            for supplier, seller in zip(roadmap.supplier, roadmap.seller, strict=True)
        ]
        self._transit = [transit_periods(time) for time in roadmap.travel_time]
        self._yards = [Yard(market, name) for name in haulage.suppliers]
        carrier = Carrier(market, "(carrier)", self, haulage.frictions)
        self._vehicles = [
            [carrier.hire(row, number, f"vehicle {number + 1}") for number in range(haulage.count)]
            for row in range(market.rows)
        ]
        self._last_lane = [[NOWHERE] * haulage.count for _ in range(market.rows)]
        # By lane, replication and item.
        self._waiting, self._unloaded = np.zeros(
            (2, len(self._ends), market.rows, len(haulage.weight))
        )
        # By seller, replication and item. What has fallen due is counted less what has come.
        self._holding, self._behind = np.zeros((2, len(haulage.sellers), *self._waiting.shape[1:]))
        self._falling_due: dict[int, list[tuple[int, Floats]]] = {}
        self._recent: deque[Floats] = deque(maxlen=_LONGEST_WAIT)
        self._driven = np.zeros((len(haulage.sellers), market.rows))
        self.loads, self.late_loads = np.zeros((2, market.rows, len(haulage.sellers)))
        """Those that have arrived so far, by replication and seller."""

    def take(self, supplier: str, seller: str, units: Floats) -> bool:
        """Take charge of goods at a supplier's yard. False if no lane leads to the seller."""
        if (supplier, seller) not in self._ends:
            return False
        lane = self._ends.index((supplier, seller))
        place, due = self._roadmap.seller[lane], self.market.period + self._transit[lane]
        self.market.ledger.move(supplier, self.name, units, "consigned")
        self._waiting[lane] += units
        self._holding[place] += units
        self._recent[0][lane] += row_totals(units)
        self._falling_due.setdefault(due, []).append((place, units))
        return True

    def holding_for(self, seller: int) -> Floats:
        """The units of each item that are in its charge."""
        return np.asarray(self._holding[seller])

    def overdue_to(self, seller: int) -> Floats:
        """Those of them that should be on the shelf by now."""
        return np.asarray(np.maximum(self._behind[seller], 0.0))

    def deliver(self) -> None:
        """Shelve what has arrived."""
        self._recent.appendleft(np.zeros(self._waiting.shape[:2]))
        for place, units in self._falling_due.pop(self.market.period, ()):
            self._behind[place] += units
        self._hand_over(self._unloaded)

    def dispatch(self) -> None:
        """Give the vehicles the period's schedule. Goods that it leaves out wait for the next."""
        if not self._waiting.any():
            return
        haulage, units = self._haulage, row_totals(self._waiting)
        weight = row_totals(self._waiting * haulage.weight)
        loads = np.where(
            units > 0, np.maximum(np.ceil(weight / haulage.capacity - _ROUNDING), 1), 0
        )
        waited = (np.cumsum(self._recent, axis=0) < units).sum(axis=0)
        # More loads than the vehicles could start in a period would change no schedule.
        asked = np.minimum(loads, haulage.count * STEPS).astype(int)
        for row, lanes in enumerate(zip(asked.T.tolist(), waited.T.tolist(), strict=True)):
            vehicles = zip(
                map(self._steps_busy, self._vehicles[row]), self._last_lane[row], strict=True
            )
            for number, lane in schedule(self._roadmap, *map(tuple, lanes), tuple(vehicles)):
                whole = loads[lane, row] == 1
                self._assign(row, number, lane, lanes[1][lane], whole=whole)

    def return_empty(self, vehicle: Vehicle, delivered: Haul, following: Haul) -> float:
        """Note the move on the next load's bill, and say how long it should take."""
        roadmap, lane = self._roadmap, following.cargo.lane
        time = float(roadmap.empty_time[roadmap.supplier[lane], delivered.cargo.lane])
        self._driven[roadmap.seller[lane], vehicle.row] += time
        return time

    def load(self, vehicle: Vehicle, haul: Haul) -> None:
        """Note the trip on its seller's bill."""
        self._driven[self._roadmap.seller[haul.cargo.lane], vehicle.row] += haul.loaded_time

    def unload(self, vehicle: Vehicle, haul: Haul) -> None:
        """Leave the goods at the seller's door."""
        (lane, units, due), row = haul.cargo, vehicle.row
        self._unloaded[lane, row] += units
        self.loads[row, self._roadmap.seller[lane]] += 1
        if self.market.clock.now > due:
            self.late_loads[row, self._roadmap.seller[lane]] += 1

    def close_period(self) -> None:
        """Bill the sellers."""
        haulage = self._haulage
        self._bill(haulage.count * haulage.fixed_cost / max(len(set(self._roadmap.seller)), 1))

    def wind_up(self) -> None:
        """Give the sellers all that is still theirs, too late to sell."""
        self._bill(0.0)
        self._hand_over(self._unloaded)
        self._hand_over(self._waiting)

    def _steps_busy(self, vehicle: Vehicle) -> int:
        if not (vehicle.hauls or vehicle.carrying):
            return 0
        left = vehicle.expected - self.market.clock.now
        left = max(left, 0.0) + sum(2 * haul.loaded_time for haul in vehicle.hauls)
        return math.ceil(min(STEPS * left, STEPS))

    def _assign(self, row: int, number: int, lane: int, waited: int, *, whole: bool) -> None:
        waiting, period = self._waiting[lane, row], self.market.period
        units = waiting.copy() if whole else self._one_load(waiting)
        waiting -= units
        cargo = _Cargo(lane, units, period - 1 - waited + self._transit[lane])
        yard, time = self._yards[self._roadmap.supplier[lane]], self._roadmap.travel_time[lane]
        self._vehicles[row][number].add([Haul(period, yard, self._ends[lane][1], time, 0.0, cargo)])
        self._last_lane[row][number] = lane

    def _one_load(self, waiting: Floats) -> Floats:
        """The same share of each item, topped up with single units while there is room."""
        weight, room = self._haulage.weight, self._haulage.capacity * (1 + _ROUNDING)
        total = float(row_totals(waiting * weight))
        if total <= room:
            return waiting.copy()
        units = np.floor(waiting * (room / total))
        spare = units < waiting
        fits = np.cumsum(spare * weight) <= room - row_totals(units * weight)
        return np.asarray(units + (spare & fits))

    def _hand_over(self, goods: Floats) -> None:
        for (_, seller), place, units in zip(self._ends, self._roadmap.seller, goods, strict=True):
            self.market.ledger.move(self.name, seller, units, "delivered")
            self._holding[place] -= units
            self._behind[place] -= units
        goods.fill(0.0)

    def _bill(self, fixed: float) -> None:
        for place in set(self._roadmap.seller):
            bill = self._haulage.travel_cost * self._driven[place] + fixed
            self.market.ledger.pay(self._haulage.sellers[place], OUTSIDE, bill, "freight")
        self._driven.fill(0.0)

"""Like vehicles that carry several sellers' orders from their suppliers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...models.market.haulage import NOWHERE, Roadmap, schedule
from ...sim.arrays import Floats
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor, Market
from .carrier import Carrier
from .lane import FLEET, Lane
from .roads import RoadFrictions
from .vehicle import Haul, Vehicle
from .yard import Yard


@dataclass(frozen=True)
class Haulage:
    """The vehicles and their roads."""

    roads: Roadmap
    planned_roads: Roadmap
    """The same lanes, with the travel times by which trips are scheduled."""
    count: int = 0
    capacity: float = math.inf
    travel_cost: float = 0.0
    """For each period of driving without delays. The seller whose load it is pays."""
    fixed_cost: float = 0.0
    """For each vehicle and period. The sellers that have lanes share it equally."""
    frictions: RoadFrictions = field(default=RoadFrictions())


class _Cargo(NamedTuple):
    lane: int
    units: Floats
    due: int


class Fleet(Actor):
    """Holds goods from the supplier's yard to the seller's shelf. Cast it before the suppliers.

    What arrives during a period is shelved as the next begins. So a load that misses the end of a
    period, however narrowly, is missing for all of the next.
    """

    def __init__(self, market: Market, haulage: Haulage, lanes: Sequence[Lane]) -> None:
        super().__init__(market, FLEET)
        self._haulage, self._lanes = haulage, lanes
        self._yards = {
            name: Yard(market, name) for name in dict.fromkeys(x.supplier for x in lanes)
        }
        carrier = Carrier(market, "(carrier)", self, haulage.frictions)
        self._vehicles = [
            [carrier.hire(row, number, f"vehicle {number + 1}") for number in range(haulage.count)]
            for row in range(market.rows)
        ]
        self._last_lane = [[NOWHERE] * haulage.count for _ in range(market.rows)]
        self._driven, self.loads, self.late_loads = (
            {lane.seller: np.zeros(market.rows) for lane in lanes} for _ in range(3)
        )
        """Those that have arrived so far, by seller."""

    def lanes_from(self, supplier: str) -> dict[str, Lane]:
        """A supplier's lanes, by seller."""
        return {lane.seller: lane for lane in self._lanes if lane.supplier == supplier}

    def deliver(self) -> None:
        """Shelve what has arrived."""
        for lane in self._lanes:
            lane.open_period()

    def dispatch(self) -> None:
        """Give the vehicles the period's schedule. Goods that it leaves out wait for the next."""
        if not any(lane.waiting.any() for lane in self._lanes):
            return
        haulage = self._haulage
        loads, waited = zip(*(lane.backlog(haulage.capacity) for lane in self._lanes), strict=True)
        # More loads than the vehicles could start in a period would change no schedule.
        asked = (
            np.minimum(loads, haulage.count * haulage.planned_roads.steps).astype(int).T.tolist()
        )
        for row, ages in enumerate(np.transpose(waited).tolist()):
            busy = map(self._steps_busy, self._vehicles[row])
            vehicles = tuple(zip(busy, self._last_lane[row], strict=True))
            trips = schedule(haulage.planned_roads, tuple(asked[row]), tuple(ages), vehicles)
            for number, lane in trips:
                self._assign(row, number, lane, ages[lane], whole=loads[lane][row] == 1)

    def return_empty(self, vehicle: Vehicle, delivered: Haul, following: Haul) -> float:
        """Note the move on the next load's bill, and say how long it should take."""
        roads = self._haulage.roads
        time = float(roads.empty_time[roads.supplier[following.cargo.lane], delivered.cargo.lane])
        self._driven[following.destination][vehicle.row] += time
        return time

    def load(self, vehicle: Vehicle, haul: Haul) -> None:
        """Note the trip on its seller's bill."""
        self._driven[haul.destination][vehicle.row] += haul.loaded_time

    def unload(self, vehicle: Vehicle, haul: Haul) -> None:
        """Leave the goods at the seller's door."""
        (lane, units, due), row = haul.cargo, vehicle.row
        self._lanes[lane].unloaded[row] += units
        self.loads[haul.destination][row] += 1
        if self.market.clock.now > due:
            self.late_loads[haul.destination][row] += 1

    def close_period(self) -> None:
        """Bill the sellers."""
        self._bill(self._haulage.count * self._haulage.fixed_cost / max(len(self._driven), 1))

    def wind_up(self) -> None:
        """Give the sellers all that is still theirs, too late to sell."""
        self._bill(0.0)
        for lane in self._lanes:
            lane.shelve(lane.unloaded)
            lane.shelve(lane.waiting)

    def _steps_busy(self, vehicle: Vehicle) -> int:
        if not (vehicle.hauls or vehicle.carrying):
            return 0
        left = vehicle.expected - self.market.clock.now
        left = max(left, 0.0) + sum(2 * haul.loaded_time for haul in vehicle.hauls)
        return math.ceil(self._haulage.planned_roads.steps * min(left, 1.0))

    def _assign(self, row: int, number: int, place: int, waited: int, *, whole: bool) -> None:
        lane, period, haulage = self._lanes[place], self.market.period, self._haulage
        waiting = lane.waiting[row]
        units = waiting.copy() if whole else lane.one_load(row, haulage.capacity)
        waiting -= units
        cargo = _Cargo(place, units, period - 1 - waited + lane.transit)
        yard, time = self._yards[lane.supplier], haulage.roads.travel_time[place]
        self._vehicles[row][number].add([Haul(period, yard, lane.seller, time, 0.0, cargo)])
        self._last_lane[row][number] = place

    def _bill(self, fixed: float) -> None:
        for seller, driven in self._driven.items():
            bill = self._haulage.travel_cost * driven + fixed
            self.market.ledger.pay(seller, OUTSIDE, bill, "freight")
            driven.fill(0.0)

"""A vehicle: a Mesa agent in one replication, whose trips are a SimPy process."""

import math
from collections import deque
from collections.abc import Generator, Iterable
from typing import Any, NamedTuple, Protocol

import mesa
import simpy
from simpy.events import NORMAL, EventPriority
from simpy.resources.resource import Request

from ...sim.market import Market
from .roads import Delays, Roads
from .yard import Yard

Steps = Generator[simpy.Event, Any, None]


class Haul(NamedTuple):
    """One load to carry."""

    start: int
    """The period at whose beginning it is to be loaded."""
    yard: Yard
    destination: str
    loaded_time: float
    """The nominal periods from loading to arrival."""
    units: float
    """The material that it takes from the yard."""
    cargo: Any = None
    """Whatever else the consignor wants to be told on loading and on arrival."""


class Consignor(Protocol):
    """Says what happens to goods and money as a vehicle works, in the replication `vehicle.row`."""

    def return_empty(self, vehicle: "Vehicle", delivered: Haul, following: Haul) -> float:
        """A vehicle sets off empty between two hauls. Return the move's nominal time."""

    def load(self, vehicle: "Vehicle", haul: Haul) -> None:
        """A vehicle has its material and a bay, and sets off."""

    def unload(self, vehicle: "Vehicle", haul: Haul) -> None:
        """A vehicle has arrived."""


class Vehicle(mesa.Agent):  # type: ignore[misc]
    """Drives its hauls in order, however late. `Carrier.hire` makes one.

    For each haul it returns empty from the last, waits for the start, queues for material and a
    bay, and drives. Its first haul needs no empty move.

    Attributes:
        hauls: Those for which it has no material yet.
        carrying: The haul for which it has material, until that arrives.
        delivered: The haul at whose destination it stands, if it does.
        yard: The yard at which it stands, or to which it is driving empty.
    """

    def __init__(
        self, market: Market, consignor: Consignor, roads: Roads, name: str, row: int, number: int
    ) -> None:
        super().__init__(market)
        self.name = name
        self.row = row
        self.number = number
        self.hauls: deque[Haul] = deque()
        self.carrying: Haul | None = None
        self.delivered: Haul | None = None
        self.yard: Yard | None = None
        self.alarm = math.inf
        """The period in which its carrier is to wake it."""
        self._market = market
        self._clock = market.clock
        self._consignor = consignor
        self._delays = Delays(roads, name, row)
        self._resting: simpy.Event | None = None
        self._claim: simpy.Event | None = None
        self._leg_ends = (0.0, 0.0)
        self._clock.process(self._work())

    def add(self, hauls: Iterable[Haul]) -> None:
        """Take on more hauls, after those that it has."""
        self.hauls.extend(hauls)
        self.wake()

    def reassign(self, hauls: Iterable[Haul]) -> None:
        """Replace the hauls not yet begun. If it has a `yard`, the first must start there."""
        if self.yard and self._claim and not self._claim.triggered:
            self.yard.withdraw(self.row, self._claim)
        self.hauls.clear()
        self.add(hauls)

    def wake(self) -> None:
        """Look again at what there is to do."""
        if self._resting:
            self._resting.succeed()
            self._resting, self.alarm = None, math.inf

    @property
    def expected(self) -> float:
        """When its leg should end, or ended. A delay is known only once the leg is overdue."""
        if self.carrying and self.yard:
            return self._clock.now + self.carrying.loaded_time
        nominal, actual = self._leg_ends
        return nominal if self._clock.now < nominal else actual

    def _work(self) -> Steps:
        market = self._market
        while True:
            if not self.hauls:
                yield self._rest(math.inf)
            elif market.period < market.periods and self._clock.now >= market.period:
                yield self._rest(market.period + 1)  # the next period's decisions come first
            elif self.delivered:
                self.yard = self.hauls[0].yard
                nominal = self._consignor.return_empty(self, self.delivered, self.hauls[0])
                self.delivered = None
                yield self._drive("drives empty", nominal, self.yard.name)
            elif (haul := self.hauls[0]).start > market.period:
                yield self._rest(haul.start)
            else:
                if haul.yard.has_queues:
                    yield _Turn(self._clock, self.number)
                if self.hauls and self.hauls[0] is haul:
                    yield from self._haul(haul)

    def _rest(self, until: float) -> simpy.Event:
        self._resting, self.alarm = self._clock.event(), until
        return self._resting

    def _haul(self, haul: Haul) -> Steps:
        yard = haul.yard
        if claim := yard.claim(self.row, haul.units):
            self._note("waits for material", yard.name)
            was_at, self.yard, self._claim = self.yard, yard, claim
            if not (yield claim):
                self.yard = was_at
                return
        self.carrying, self.yard = haul, yard
        if self.hauls and self.hauls[0] is haul:
            self.hauls.popleft()
        if yard.bays:
            yield (bay := yard.bays[self.row].request())
            self._clock.process(self._hold(bay))
        self.yard = None
        self._consignor.load(self, haul)
        yield self._drive("sets off loaded", haul.loaded_time, haul.destination)
        self.carrying, self.delivered = None, haul
        self._note("arrives", haul.destination)
        self._consignor.unload(self, haul)

    def _hold(self, bay: Request) -> Steps:
        """Loading is part of the loaded time, so it delays only those who wait for the bay."""
        with bay:
            yield self._clock.timeout(self._delays.loading_time())

    def _drive(self, event: str, nominal: float, to: str) -> simpy.Event:
        self._note(event, to)
        if repairs := self._delays.repair_time(nominal):
            self._note("breaks down on the way", to)
        time, now = nominal + self._delays.travel_delay() + repairs, self._clock.now
        self._leg_ends = now + nominal, now + time
        return self._clock.timeout(time)

    def _note(self, event: str, place: str) -> None:
        if not self.row:
            self._market.trace.record(self.name, event, other=place)


class _Turn(simpy.Event):
    """Happens now, after all else, so that vehicles which come together queue in their order."""

    def __init__(self, clock: simpy.Environment, number: int) -> None:
        super().__init__(clock)
        self._ok, self._value = True, None
        clock.schedule(self, EventPriority(NORMAL + 1 + number))

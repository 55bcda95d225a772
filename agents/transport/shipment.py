"""Shipments that travel a carrier's links, and the shippers who send them."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import mesa
import numpy as np
import simpy

from ...sim.arrays import Bools, Floats, Ints
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor, Market
from .links import NO_LEG, Links


@dataclass(frozen=True)
class Consignment:
    """What a shipper sends each period."""

    origin: str
    units: Sequence[float]
    """Of each of the market's items."""
    route: Sequence[str]
    """The names of its links in order of travel; none if another carrier takes it."""
    cost: float = 0.0
    """What the carrier pays to move it, whether or not it arrives."""
    allowed_time: float = math.inf
    """It is on time if its journey takes no longer."""


class Journey(NamedTuple):
    """What lies ahead of a shipment: a row for each replication, and a column for each step."""

    leg: Ints
    """`NO_LEG` beyond the end of a path that is shorter than others."""
    passable: Bools
    wait: Floats
    """Before the leg. There is none at the origin."""
    crossing: Floats


class Shipper(Actor):
    """Sends one shipment a period.

    Attributes:
        delivered: How many shipments have arrived, in each replication.
        on_time: How many of them were on time.
        route_time: What the planned route has taken over all periods, as if no link had failed.
    """

    def __init__(
        self,
        market: Market,
        name: str,
        carrier: Links,
        goods: Consignment,
        *,
        reroute: bool = False,
    ) -> None:
        """With `reroute`, a shipment whose route has a failed link leaves by a detour."""
        super().__init__(market, name)
        self.carrier = carrier
        self.goods = goods
        self._reroute = reroute
        self._path = carrier.path(goods.origin, goods.route)
        self.delivered, self.on_time, self.route_time = np.zeros((3, market.rows))

    def trade(self) -> None:
        """Hand over the shipment: one agent for each replication, or on `fast` one for all."""
        market, rows = self.market, np.arange(self.market.rows)
        reason = "routing" if self.goods.route else "outsourcing"
        market.ledger.pay(self.carrier.name, OUTSIDE, self.goods.cost, reason)
        journey = self._journey(np.tile(self._path, (market.rows, 1)))
        self.route_time += sum((journey.wait + journey.crossing).T)
        blocked = np.flatnonzero(~journey.passable.all(axis=1))
        if self._reroute and len(blocked):
            journey = self._journey(self._with_detours(journey.leg, blocked))
        for part in [rows] if market.block.engine == "fast" else rows[:, np.newaxis]:
            Shipment(self, part, Journey._make(each[part] for each in journey))

    def _journey(self, paths: Ints) -> Journey:
        carrier, waits = self.carrier, np.zeros(paths.shape)
        for step in range(1, paths.shape[1]):
            rows = np.flatnonzero(paths[:, step] != NO_LEG)
            waits[rows, step] = carrier.waits(self.name, paths[rows, step], rows)
        links, has_ended = carrier.legs.link[paths], paths == NO_LEG
        passable = np.take_along_axis(carrier.works, links, axis=1) | has_ended
        crossings = np.where(has_ended, 0.0, np.take_along_axis(carrier.time, links, axis=1))
        return Journey(paths, passable, waits, crossings)

    def _with_detours(self, paths: Ints, blocked: Ints) -> Ints:
        """Where no detour exists, the shipment keeps its route."""
        legs = self.carrier.legs
        detours = self.carrier.detours(legs.tail[self._path[0]], legs.head[self._path[-1]], blocked)
        found = (detours != NO_LEG).any(axis=1)
        longer = np.full((len(paths), max(paths.shape[1], detours.shape[1])), NO_LEG)
        longer[:, : paths.shape[1]] = paths
        longer[blocked[found]] = NO_LEG
        longer[blocked[found], : detours.shape[1]] = detours[found]
        if blocked[0] == 0 and found[0]:
            self.market.trace.record(self.name, "takes a detour")
        return longer


class Shipment(mesa.Agent):  # type: ignore[misc]
    """Goods on their way, in one replication or in all. The clock follows the first of them."""

    def __init__(self, shipper: Shipper, rows: Ints, journey: Journey) -> None:
        super().__init__(shipper.market)
        self.shipper = shipper
        self.rows = rows
        self.elapsed: Floats = np.zeros(len(rows))
        self.intact: Bools = np.ones(len(rows), dtype=bool)
        self._holder = f"shipment {shipper.name}"
        self._move(OUTSIDE, self._holder, self.intact, "hands over")
        shipper.market.clock.process(self._travel(journey))

    def _travel(self, journey: Journey) -> Generator[simpy.Event, None, None]:
        shipper, clock = self.shipper, self.shipper.market.clock
        carrier, legs = shipper.carrier, shipper.carrier.legs
        for leg, is_open, wait, crossing in zip(*(each.T for each in journey), strict=True):
            self.elapsed += wait + crossing
            was_moving = self.intact[0] and leg[0] != NO_LEG
            if was_moving:
                yield clock.timeout(wait[0])
                link = carrier.links[legs.link[leg[0]]].name
                self._note("departs" if is_open[0] else "is blocked", legs.tail[leg[0]], link)
            if not is_open.all():
                self._move(self._holder, OUTSIDE, self.intact & ~is_open, "loses")
                self.intact &= is_open
            if was_moving and is_open[0]:
                yield clock.timeout(crossing[0])
                self._note("arrives", legs.head[leg[0]], link)
        self._finish()

    def _finish(self) -> None:
        shipper = self.shipper
        on_time = self.intact & (self.elapsed <= shipper.goods.allowed_time)
        self._move(self._holder, OUTSIDE, on_time, "delivers on time")
        self._move(self._holder, OUTSIDE, self.intact & ~on_time, "delivers late")
        shipper.delivered[self.rows] += self.intact
        shipper.on_time[self.rows] += on_time
        self.remove()

    def _note(self, event: str, node: int, link: str) -> None:
        place, trace = self.shipper.carrier.nodes[node], self.shipper.market.trace
        trace.record(self._holder, event, other=place, item=link, row=int(self.rows[0]))

    def _move(self, source: str, destination: str, where: Bools, reason: str) -> None:
        units, ledger = np.outer(where, self.shipper.goods.units), self.shipper.market.ledger
        if len(self.rows) == 1:
            ledger.move(source, destination, units[0], reason, int(self.rows[0]))
        else:
            ledger.move(source, destination, units, reason)

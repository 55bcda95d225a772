"""The `agents` engine: each customer is a Mesa agent who arrives as a SimPy event."""

from typing import TYPE_CHECKING, Any

import mesa
import numpy as np
from simpy.events import ProcessGenerator

from ...sim.arrays import Floats
from ...sim.draws import child
from ..sellers.till import DEMAND, SALES, TAKINGS, TURNED_AWAY
from .arrivals import admit, next_segment, open_queue
from .floor import Floor, queue_of, shelves_of
from .rule import Shopper
from .shelves import Shelves

if TYPE_CHECKING:
    from .crowd import Crowd


class Customer(mesa.Agent):  # type: ignore[misc]
    """One customer, who is in the market for the length of her visit."""

    def __init__(self, crowd: "Crowd", shopper: Shopper) -> None:
        super().__init__(crowd.market)
        self.crowd = crowd
        self.shopper = shopper

    def visit(self, tastes: Any, shelves: Shelves) -> None:
        """Shop by the crowd's rule."""
        if not self.crowd.market.trace.enabled:
            self.crowd.rule.visit(tastes, self.shopper, shelves)
            return
        counts, tallies = shelves.counts.copy(), shelves.tallies.copy()
        self.crowd.rule.visit(tastes, self.shopper, shelves)
        self._tell(shelves.counts - counts, shelves.tallies - tallies)

    def _tell(self, counts: Floats, tallies: Floats) -> None:
        """Trace the visit from what it changed, so that no rule needs code for tracing."""
        crowd, row = self.crowd, self.shopper.row
        name = f"{crowd.segments[self.shopper.segment].name} {self.shopper.turn + 1}"
        record = crowd.market.trace.record
        record(name, "arrives", row=row)
        if counts[-1, DEMAND]:
            record(name, "wants nothing", row=row)
        for offer in np.flatnonzero(counts[:-1, TURNED_AWAY]):
            seller, item = crowd.offers[offer]
            record(name, "finds sold out", other=seller, item=item.name, row=row)
        for offer in np.flatnonzero(counts[:-1, SALES]):
            seller, item = crowd.offers[offer]
            units, money = float(counts[offer, SALES]), round(float(counts[offer, TAKINGS]), 9)
            record(name, "buys", other=seller, item=item.name, units=units, money=money, row=row)
        for tally in np.flatnonzero(tallies):
            record(name, crowd.rule.tallies[tally], units=float(tallies[tally]), row=row)


def customers_arriving(crowd: "Crowd", tastes: Any, floor: Floor, row: int) -> ProcessGenerator:
    """The SimPy process that brings one replication's customers in, over one period."""
    clock = crowd.market.clock
    start = clock.now
    shelves, queue = shelves_of(floor, row), queue_of(floor, row)
    open_queue(queue)
    for _ in range(queue.counts.sum()):
        segment = next_segment(queue)
        # Stopping just short keeps rounding from pushing the last customer into the next period.
        due = start + min(float(queue.next_time[segment]), 1 - 1e-9)
        yield clock.timeout(max(due - clock.now, 0.0))
        turn = admit(queue, segment)
        customer = Customer(crowd, Shopper(child(queue.keys[segment], turn), row, segment, turn))
        customer.visit(tastes, shelves)
        customer.remove()

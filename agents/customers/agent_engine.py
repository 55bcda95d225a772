"""The `agents` engine: each customer is a Mesa agent who arrives as a SimPy event."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import mesa
import numpy as np
from simpy.events import ProcessGenerator

from ...sim.arrays import Floats
from ...sim.draws import child
from ...sim.market import Market
from ..sellers.catalogue import Offer
from ..sellers.till import DEMAND, SALES, TAKINGS, TURNED_AWAY
from .arrivals import admit, arrival_time, open_queue
from .floor import Floor, list_offers, queue_of, shelves_of
from .rule import Customer, Visit
from .shelves import Shelves


class TraceNames(NamedTuple):
    """What a trace calls the things that the engines know by number."""

    segments: Sequence[str]
    offers: Sequence[tuple[str, Offer]]
    """Each with its seller."""
    tallies: Sequence[str]


class CustomerAgent(mesa.Agent):  # type: ignore[misc]
    """One customer, who is in the market for the length of her visit."""

    def __init__(self, market: Market, customer: Customer, names: TraceNames) -> None:
        super().__init__(market)
        self.customer = customer
        self._trace = market.trace
        self._names = names

    def shop(self, visit: Visit, tastes: Any, shelves: Shelves) -> None:
        """Make her visit, by her segment's rule."""
        if not self._trace.enabled:
            visit(tastes, self.customer, shelves)
            return
        counts, tallies = shelves.counts.copy(), shelves.tallies.copy()
        visit(tastes, self.customer, shelves)
        self._record(shelves.counts - counts, shelves.tallies - tallies)

    def _record(self, counts: Floats, tallies: Floats) -> None:
        """Trace the visit from what it changed, so that no rule needs code for tracing."""
        names, row, record = self._names, self.customer.row, self._trace.record
        name = f"{names.segments[self.customer.segment]} {self.customer.turn + 1}"
        record(name, "arrives", row=row)
        if counts[-1, DEMAND]:
            record(name, "wants nothing", row=row)
        for offer in np.flatnonzero(counts[:-1, TURNED_AWAY]).tolist():
            seller, item = names.offers[offer]
            record(name, "finds sold out", other=seller, item=item.name, row=row)
        for offer in np.flatnonzero(counts[:-1, SALES]).tolist():
            seller, item = names.offers[offer]
            units, money = float(counts[offer, SALES]), round(float(counts[offer, TAKINGS]), 9)
            record(name, "buys", other=seller, item=item.name, units=units, money=money, row=row)
        for tally in np.flatnonzero(tallies).tolist():
            record(name, names.tallies[tally], units=float(tallies[tally]), row=row)


def customers_arriving(
    market: Market,
    names: TraceNames,
    visits: Sequence[Visit],
    tastes: Sequence[Any],
    floor: Floor,
    row: int,
) -> ProcessGenerator:
    """The SimPy process that brings one replication's customers in, over one period."""
    clock, start = market.clock, market.clock.now
    list_offers(floor, row)
    shelves = [shelves_of(floor, row, freshest) for freshest in floor.takes_freshest]
    queue = queue_of(floor, row, 0, len(visits))
    for _ in range(open_queue(queue)):
        segment = int(queue.waiting[0])
        # Stopping just short keeps rounding from pushing the last customer into the next period.
        due = start + min(arrival_time(queue, segment), 1 - 1e-9)
        yield clock.timeout(max(due - clock.now, 0.0))
        turn = admit(queue)
        customer = Customer(child(queue.keys[segment], turn), row, segment, turn)
        agent = CustomerAgent(market, customer, names)
        agent.shop(visits[segment], tastes[segment], shelves[segment])
        agent.remove()

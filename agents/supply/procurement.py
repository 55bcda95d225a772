"""One order desk between several holders of stock and their suppliers."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from ...sim.arrays import Floats
from ...sim.market import Actor, Market
from ..transport.fleet import Fleet
from .source import Holder, Source
from .supplier import Supplier


class Procurement(Actor, Source):
    """Collects all its buyers' orders, and splits each among the suppliers that have a contract.

    A supplier that is short can then cut all orders alike. Cast it before the buyers.
    """

    calls_for_orders = True

    def __init__(
        self, market: Market, suppliers: Sequence[Supplier], fleet: Fleet | None = None
    ) -> None:
        Actor.__init__(self, market, "(procurement)")
        Source.__init__(self)
        self._suppliers = suppliers
        self._fleet = fleet
        # By buyer: the suppliers whose goods take time to come, and those whose goods can be late.
        self._slow: dict[str, list[Supplier]] = defaultdict(list)
        self._hauled: dict[str, list[Supplier]] = defaultdict(list)
        for supplier in suppliers:
            for buyer in supplier.contracts:
                self._slow[buyer] += [supplier] * bool(
                    supplier.lead_time or buyer in supplier.lanes
                )
                self._hauled[buyer] += [supplier] * (buyer in supplier.lanes)

    def decide(self) -> None:
        """Place the period's orders, and schedule the fleet for what is ready."""
        buyers = (each for each in self.market.cast_as(Holder) if each.source is self)
        left = {buyer.name: np.array(buyer.orders(), order="C") for buyer in buyers}
        for supplier in self._suppliers:
            orders = {}
            for buyer, contract in supplier.contracts.items():
                columns = supplier.columns(buyer)
                orders[buyer] = contract.part_of(left[buyer][:, columns])
                left[buyer][:, columns] -= orders[buyer]
            supplier.accept(orders)
        if self._fleet is not None:
            self._fleet.dispatch()

    def on_order(self, buyer: Actor) -> Floats:
        """All that its suppliers still owe the buyer."""
        return self._total(Supplier.on_order, buyer, self._slow)

    def overdue(self, buyer: Actor) -> Floats:
        """That part of it which should have come by now."""
        return self._total(Supplier.overdue, buyer, self._hauled)

    def _total(
        self,
        owed: Callable[[Supplier, Actor], Floats],
        buyer: Actor,
        among: dict[str, list[Supplier]],
    ) -> Floats:
        units = np.zeros((self.market.rows, len(self.market.ledger.items_of(buyer.name))))
        for supplier in among[buyer.name]:
            units[:, supplier.columns(buyer.name)] += owed(supplier, buyer)
        return units

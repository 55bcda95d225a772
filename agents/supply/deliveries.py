"""Supply that was fixed in advance, and may come late or short."""

from dataclasses import dataclass, field

import numpy as np

from ...models.distributions import Constant, Distribution
from ...sim.arrays import Bools, Floats
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor, Market
from ..errors import PluginError
from .source import Source


@dataclass(frozen=True)
class DeliveryRisks:
    """What can go wrong with a delivery, which is all of one item that is due in one period."""

    delay_probability: float = 0.0
    delay_periods: int = 1
    supply_factor: Distribution = field(default=Constant(1.0))
    """The share that comes. The rest never does."""


class ScheduledDeliveries(Actor, Source):
    """Brings a buyer what is due as each period starts. A delay shows only when it happens.

    `due` has a row for each period and a column for each item. `expediting_bills` has what the
    buyer pays in each period for having brought supply forward, whether or not it comes on time.
    `promised` is what the buyer was told to expect, if that is not what is due.
    """

    def __init__(
        self,
        market: Market,
        buyer: str,
        due: Floats,
        risks: DeliveryRisks | None = None,
        expediting_bills: Floats | None = None,
        promised: Floats | None = None,
    ) -> None:
        Actor.__init__(self, market, f"deliveries to {buyer}")
        Source.__init__(self)
        self._buyer, self._due, self._risks = buyer, due, risks or DeliveryRisks()
        self._bills = np.zeros(len(due)) if expediting_bills is None else expediting_bills
        self._promised = due if promised is None else promised
        self._late: dict[int, Bools] = {}
        """Which items are overdue, by the period in which they fell due."""

    def deliver(self) -> None:
        """Hand over what is on time, and what has been late for long enough."""
        market, risks, period = self.market, self._risks, self.market.period
        due = self._due[period - 1]
        self._late[period] = self._draws("delay", period) < risks.delay_probability
        late = due * self._late[period]
        for item in np.flatnonzero(late[0]) if market.trace.enabled else ():
            name, units = market.ledger.items[item], float(late[0, item])
            market.trace.record(self.name, "is late", other=self._buyer, item=name, units=units)
        self._hand_over(due - late, period)
        if (first_due := period - risks.delay_periods) in self._late:
            self._hand_over(self._due[first_due - 1] * self._late.pop(first_due), first_due)
        market.ledger.pay(self._buyer, OUTSIDE, self._bills[period - 1], "expediting_cost")

    def order(self, buyer: Actor, units: Floats) -> None:
        """Refuse any order, which only a user's policy would place."""
        if units.any():
            raise PluginError("Supply is fixed here, so nothing can be ordered. Leave out `orders`")

    def on_order(self, buyer: Actor) -> Floats:
        """All that is overdue or not yet due, in full."""
        return np.asarray(self._promised[self.market.period :].sum(axis=0) + self.overdue(buyer))

    def overdue(self, buyer: Actor) -> Floats:
        """All that has fallen due and not come, in full."""
        late = (self._promised[period - 1] * is_late for period, is_late in self._late.items())
        return sum(late, np.zeros(self._due.shape[1]))

    def _hand_over(self, units: Floats, first_due: int) -> None:
        share = self._risks.supply_factor.quantile(self._draws("supply factor", first_due))
        self.market.ledger.move(OUTSIDE, self._buyer, units * share, "delivered")

    def _draws(self, risk: str, period: int) -> Floats:
        return self.market.streams.uniforms(risk, self.name, period, count=self._due.shape[1])

"""A supplier: a source of goods that has its own yield, contract and books."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ...models.counts import Binomial
from ...models.distributions import Constant, Distribution
from ...models.rounding import round_at_random
from ...sim.arrays import Floats, row_totals
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor, Market
from .source import Source


@dataclass(frozen=True)
class Contract:
    """What a buyer owes the supplier."""

    wholesale: ArrayLike = 0.0
    """For each unit, by item or the same for all."""
    pay_for: Literal["good", "ordered"] = "good"
    """Whether the buyer pays for the units that arrive fit to sell, or for all that it ordered."""
    fee: float = 0.0
    """Paid once by each buyer, whatever it orders. If it is negative, the supplier pays."""


@dataclass(frozen=True)
class Yield:
    """How much of an order arrives fit to sell."""

    share: Distribution = field(default=Constant(1.0))
    """Drawn for each item in each period. All buyers meet the same draw."""
    independent_defects: bool = False
    """Whether the share is each unit's own chance of being good, and not the part that is."""


class Supplier(Actor, Source):
    """Fills its buyers' orders in whole units, and charges them by its contract.

    `cost` is what it pays to make a unit of each item, good or bad. `cost_per_sale` is the same for
    each of a buyer's offers that it supplies sale by sale.
    """

    def __init__(
        self,
        market: Market,
        name: str,
        contract: Contract,
        *,
        cost: ArrayLike = 0.0,
        cost_per_sale: ArrayLike = 0.0,
        yields: Yield | None = None,
    ) -> None:
        Actor.__init__(self, market, name)
        Source.__init__(self, cost)
        self.contract = contract
        self.cost_per_sale = np.asarray(cost_per_sale, dtype=np.float64)
        self.yields = yields or Yield()
        self.yield_source = ("yield", name)
        """Its source of randomness, to which other draws can be tied."""
        self._buyers: set[str] = set()

    @property
    def profit(self) -> Floats:
        """All income less all costs so far."""
        return self.market.ledger.profit(self.name)

    def order(self, buyer: Actor, units: Floats) -> None:
        """Make the order, discard the bad units, and deliver the rest."""
        ledger, contract = self.market.ledger, self.contract
        if buyer.name not in self._buyers:
            self._buyers.add(buyer.name)
            ledger.pay(buyer.name, self.name, contract.fee, "fee")
        good = self.make(buyer, units)
        ledger.move(self.name, buyer.name, good, "delivered")
        billed = good if contract.pay_for == "good" else units
        bill = row_totals(billed * np.asarray(contract.wholesale))
        ledger.pay(buyer.name, self.name, bill, "purchases")

    def make(self, buyer: Actor, units: Floats) -> Floats:
        """Make an order and discard the bad units. Returns the good ones, which it then holds."""
        ledger, (made, good) = self.market.ledger, self._outcome(buyer, units)
        ledger.pay(self.name, OUTSIDE, row_totals(made * self.cost), "production")
        ledger.move(OUTSIDE, self.name, made, "made")
        ledger.move(self.name, OUTSIDE, made - good, "rejected")
        return good

    def supply_sales(self, buyer: Actor, sales: Floats, cost_per_sale: Floats) -> None:
        """Make what the buyer has sold without stocking it, and charge its `cost_per_sale`."""
        ledger = self.market.ledger
        ledger.pay(self.name, OUTSIDE, row_totals(sales * self.cost_per_sale), "production")
        ledger.pay(buyer.name, self.name, row_totals(sales * cost_per_sale), "purchases")

    def _outcome(self, buyer: Actor, units: Floats) -> tuple[Floats, Floats]:
        """The whole units that are made for an order, and the good ones among them."""

        def luck(*source: str) -> Floats:
            return self.market.streams.uniforms(*source, self.market.period, count=units.shape[1])

        share = self.yields.share.quantile(luck(*self.yield_source))
        rounding = luck("rounding", self.name, buyer.name)
        made = round_at_random(units, rounding)
        if self.yields.independent_defects:
            return made, Binomial(made, share).quantile(luck("defects", self.name, buyer.name))
        # Rounding both by one draw keeps the good units from outnumbering those made.
        return made, round_at_random(share * units, rounding)

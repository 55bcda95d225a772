"""A supplier: a source of goods that has its own capacity, lead time, yield and books."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ...models.counts import Binomial
from ...models.distributions import Constant, Distribution
from ...models.purchasing import Bill, Tariff
from ...models.rounding import round_at_random
from ...sim.arrays import Floats, Ints, row_totals
from ...sim.ledger import OUTSIDE
from ...sim.market import Actor, Market
from ..transport.fleet import Fleet
from .source import Source

_ALL = Constant(1.0)


@dataclass(frozen=True)
class Contract:
    """What a buyer gets from a supplier, and what it owes for that."""

    tariff: Tariff = field(default_factory=Tariff)
    pay_for: Literal["good", "ordered"] = "good"
    """Whether the buyer pays for the units that arrive fit to sell, or for all that it ordered."""
    fee: float = 0.0
    """Paid once, in the first period, whatever is ordered. If it is negative, the supplier pays."""
    items: Ints | None = None
    """The market's items that the tariff's lines stand for, in rising order; by default, all."""
    share: Floats | None = None
    """By line: its share of what earlier suppliers leave of the buyer's order; by default, all."""
    expected_yield: Floats | float = 1.0
    """The share of an order that the buyer counts on, until it is made."""
    case_size: Floats | None = None
    """By line: the units in a case, if orders are rounded up to whole ones."""
    min_order: float = 0.0
    """An order that is worth less at the list cost is refused."""

    def acceptable(self, units: Floats) -> Floats:
        """An order as the supplier takes it."""
        if self.case_size is not None:
            units = np.ceil(units / self.case_size - 1e-9) * self.case_size + 0.0
        if self.min_order:
            units = (
                units
                * (row_totals(units * self.tariff.cost) >= self.min_order * (1 - 1e-9))[:, None]
            )
        return units

    def part_of(self, units: Floats) -> Floats:
        """This supplier's part of an order."""
        if self.share is None:
            return units.copy()
        return np.where(self.share == 1, units, np.minimum(np.rint(self.share * units), units))


@dataclass(frozen=True)
class Yield:
    """How much of an order arrives fit to sell."""

    share: Distribution = field(default=_ALL)
    """Drawn for each item in each period. All buyers meet the same draw."""
    independent_defects: bool = False
    """Whether the share is each unit's own chance of being good, and not the part that is."""
    supply_factor: Distribution = field(default=_ALL)
    """Drawn for each period: the share of all orders that is made at all."""


class Supplier(Actor, Source):
    """Accepts orders up to its capacity, and after its lead time makes, bills and ships them.

    Args:
        market: The market.
        name: Its account in the ledger.
        contracts: By the buyer's name. Any actor that holds stock can be a buyer.
        cost: What it pays to make a unit of each item, good or bad.
        cost_per_sale: The same for each of a buyer's offers that it supplies sale by sale.
        yields: How much of an order is good.
        capacity: The most units that it accepts orders for in a period.
        committed: The part of the first period's capacity that went into opening stock.
        lead_time: The periods from an order until it is shipped.
        fleet: Carries the goods where it has a lane. Elsewhere they arrive as they are shipped.
    """

    def __init__(
        self,
        market: Market,
        name: str,
        contracts: Mapping[str, Contract],
        *,
        cost: ArrayLike = 0.0,
        cost_per_sale: ArrayLike = 0.0,
        yields: Yield | None = None,
        capacity: float = math.inf,
        committed: float = 0.0,
        lead_time: int = 0,
        fleet: Fleet | None = None,
    ) -> None:
        Actor.__init__(self, market, name)
        Source.__init__(self, cost)
        self.contracts = contracts
        self.cost_per_sale = np.asarray(cost_per_sale, dtype=np.float64)
        self.yields = yields or Yield()
        self.capacity = capacity
        self.committed = committed
        self.lead_time = lead_time
        self.yield_source = ("yield", name)
        """Its source of randomness, to which other draws can be tied."""
        self.lanes = {} if fleet is None else fleet.lanes_from(name)
        every = market.ledger.items_of(name)
        self._items = {b: every if c.items is None else c.items for b, c in contracts.items()}
        self._unmade = {b: np.zeros((market.rows, len(k))) for b, k in self._items.items()}
        self._due: dict[int, dict[str, Floats]] = {}

    @property
    def profit(self) -> Floats:
        """All income less all costs so far."""
        return self.market.ledger.profit(self.name)

    def columns(self, buyer: str) -> Ints | slice:
        """Where the buyer has the items of its contract."""
        return self.market.ledger.columns(buyer, self._items[buyer])

    def order(self, buyer: Actor, units: Floats) -> None:
        """Take one buyer's order. Buyers who share a capacity order through a `Procurement`."""
        self.accept({buyer.name: units})

    def accept(self, orders: Mapping[str, Floats]) -> None:
        """Take on the period's orders, by buyer. If short, it cuts all alike."""
        market = self.market
        orders = {buyer: self.contracts[buyer].acceptable(each) for buyer, each in orders.items()}
        capacity = max(self.capacity - self.committed * (market.period == 1), 0.0)
        cases = [self.contracts[buyer].case_size for buyer in orders]
        for buyer, units in _rationed(orders, capacity, cases).items():
            if market.period == 1 and self.contracts[buyer].fee:
                market.ledger.pay(buyer, self.name, self.contracts[buyer].fee, "fee")
            if units.any():
                self._unmade[buyer] += units
                self._due.setdefault(market.period + self.lead_time, {})[buyer] = units
        self.deliver()

    def deliver(self) -> None:
        """Fill the orders whose lead time has passed."""
        ledger = self.market.ledger
        for buyer, units in self._due.pop(self.market.period, {}).items():
            contract, good = self.contracts[buyer], self._make(buyer, units)
            self._unmade[buyer] -= units
            bill = contract.tariff.bill(good if contract.pay_for == "good" else units, units)
            for reason, amount in zip(Bill._fields, bill, strict=True):
                ledger.pay(buyer, self.name, amount, reason)
            if buyer in self.lanes:
                self.lanes[buyer].consign(good)
            else:
                ledger.move(self.name, buyer, good, "delivered", items=self._items[buyer])

    def on_order(self, buyer: Actor) -> Floats:
        """What is on its way, and the good units that the buyer expects of what is not yet made."""
        unmade = self._unmade[buyer.name] * self.contracts[buyer.name].expected_yield
        return unmade + self.lanes[buyer.name].in_transit if buyer.name in self.lanes else unmade

    def overdue(self, buyer: Actor) -> Floats:
        """What the fleet should have brought by now."""
        return self.lanes[buyer.name].overdue if buyer.name in self.lanes else np.zeros(1)

    def supply_sales(self, buyer: Actor, sales: Floats, cost_per_sale: Floats) -> None:
        """Make what the buyer has sold without stocking it, and charge its `cost_per_sale`."""
        ledger = self.market.ledger
        ledger.pay(self.name, OUTSIDE, row_totals(sales * self.cost_per_sale), "production")
        ledger.pay(buyer.name, self.name, row_totals(sales * cost_per_sale), "purchases")

    def _make(self, buyer: str, units: Floats) -> Floats:
        """Make an order and discard the bad units. Returns the good ones, which it then holds."""
        ledger, items = self.market.ledger, self._items[buyer]
        made, good = self._outcome(buyer, units)
        if self.cost.any():
            cost = np.broadcast_to(self.cost, len(ledger.items))[items]
            ledger.pay(self.name, OUTSIDE, row_totals(made * cost), "production")
        ledger.move(OUTSIDE, self.name, made, "made", items=items)
        if good is not made:
            ledger.move(self.name, OUTSIDE, made - good, "rejected", items=items)
        return good

    def _outcome(self, buyer: str, units: Floats) -> tuple[Floats, Floats]:
        """The whole units that are made for an order, and the good ones among them."""
        streams, period, yields = self.market.streams, self.market.period, self.yields

        def draws(*source: str) -> Floats:
            return streams.uniforms_at(self._items[buyer], *source, period)

        if yields.supply_factor != _ALL:
            percentile = streams.uniform("supply factor", self.name, period)
            units = units * yields.supply_factor.quantile(percentile)[:, None]
        if yields.share == _ALL and (units == np.floor(units)).all():
            return units, units
        share = yields.share.quantile(draws(*self.yield_source))
        rounding = draws("rounding", self.name, buyer)
        made = round_at_random(units, rounding)
        if yields.independent_defects:
            return made, Binomial(made, share).quantile(draws("defects", self.name, buyer))
        # Rounding both by one draw keeps the good units from outnumbering those made.
        return made, round_at_random(share * units, rounding)


def _rationed(
    orders: Mapping[str, Floats], capacity: float, cases: Sequence[Floats | None]
) -> Mapping[str, Floats]:
    """Rounding the running total keeps units whole, and leaves none of the capacity unused."""
    if capacity == math.inf or not orders:
        return orders
    wanted = np.hstack(list(orders.values()))
    running = wanted.cumsum(axis=1)
    share = math.floor(capacity) / np.maximum(running[:, -1:], 1.0)
    cut = np.diff(np.round(running * share), axis=1, prepend=0.0)
    if any(size is not None for size in cases):
        pairs = zip(orders.values(), cases, strict=True)
        sizes = [np.ones(units.shape[1]) if size is None else size for units, size in pairs]
        cut = _in_cases(running * share, wanted, np.concatenate(sizes))
    ends = np.cumsum([units.shape[1] for units in orders.values()])[:-1]
    parts = np.split(np.where(running[:, -1:] > capacity, cut, wanted), ends, axis=1)
    return dict(zip(orders, parts, strict=True))


def _in_cases(allowed: Floats, wanted: Floats, case_size: Floats) -> Floats:
    """Whole cases within a running allowance. What one line cannot use passes to the next."""
    cut, given = np.empty_like(wanted), np.zeros(len(wanted))
    for line, size in enumerate(case_size.tolist()):
        cases = np.floor((allowed[:, line] - given) / size + 1e-9)
        cut[:, line] = np.minimum(cases * size, wanted[:, line])
        given += cut[:, line]
    return cut

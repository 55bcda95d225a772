"""A market in which one seller holds every series, and its customers are a record."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...agents.customers.recorded import RecordedCrowd
from ...agents.policies.policy import View
from ...agents.sellers.catalogue import Offer
from ...agents.sellers.seller import Seller, Stockroom
from ...agents.supply.procurement import Procurement
from ...agents.supply.supplier import Contract, Supplier
from ...models.arrays import Floats
from ...models.purchasing import Tariff
from ...sim.block import Block
from ...sim.market import Market
from .stock import StockState
from .terms import BuyingTerms

Decide = Callable[[View, StockState], Floats]
"""The orders by replication and series, given what the seller sees and when its orders are due."""

_SELLER = "stores"


class PeriodFlows(NamedTuple):
    """One period, by replication and series."""

    opening_stock: Floats
    on_order: Floats
    """These two are as the policy saw them."""
    order: Floats
    demand: Floats
    sales: Floats
    waste: Floats
    stock: Floats


class _OrderBook:
    """The seller's policy. It asks for orders when they can be placed, and notes when they come."""

    def __init__(self, decide: Decide, terms: BuyingTerms, due: Floats) -> None:
        self._decide, self._terms, self._due = decide, terms, due

    def prices(self, view: View) -> float:
        """Nothing is charged, so that the seller's loss is its cost."""
        return 0.0

    def orders(self, view: View) -> Floats:
        """In whole cases, as the supplier would make them."""
        terms, due = self._terms, self._due
        orders: Floats = np.zeros(view.stock.shape)
        if (view.period - 1) % terms.order_every == 0:
            wanted = self._decide(view, StockState(view.stock, due, view.expiring))
            orders += np.ceil(wanted / terms.case_size - 1e-9) * terms.case_size
        due[:, np.arange(len(terms.lead_time)), terms.lead_time] += orders
        self._due = np.roll(due, -1, axis=2)
        self._due[..., [0, -1]] = 0.0
        self.last = view.stock, view.on_order, orders
        return orders


def replay(
    terms: BuyingTerms,
    opening: StockState,
    decide: Decide,
    demand: Callable[[int], Floats],
    periods: int,
    rows: int = 1,
) -> Iterator[tuple[PeriodFlows, Floats]]:
    """Play the periods, and give each one's flows and, by replication, its cost in the ledger.

    `demand` gives that of a period, counted from 1.
    """
    names = [str(number) for number in range(len(opening.on_hand))]
    with Market(Block(0, range(rows)), periods=periods, items=names) as market:
        book = _OrderBook(decide, terms, np.tile(opening.due, (rows, 1, 1)))
        source = Procurement(market, [*_suppliers(market, terms), *_under_way(market, opening.due)])
        costs = zip(names, terms.shortage_cost.tolist(), strict=True)
        offers = [Offer(name, {name: 1.0}, shortage_cost=cost) for name, cost in costs]
        stockroom = Stockroom(
            opening.on_hand,
            holding_cost=terms.holding_cost,
            shelf_life=terms.shelf_life,
            waste_cost=terms.waste_cost,
            expiring=opening.expiring,
        )
        seller = Seller(
            market, _SELLER, offers, pricing=book, ordering=book, source=source, stockroom=stockroom
        )
        RecordedCrowd(market, seller, demand)
        for _ in range(periods):
            profit, waste = seller.profit, seller.waste
            market.step()
            till, waste = seller.till, seller.waste - waste
            flows = PeriodFlows(*book.last, till.demand, till.sales, waste, seller.shelf)
            yield flows, profit - seller.profit


def _suppliers(market: Market, terms: BuyingTerms) -> Iterator[Supplier]:
    """One for each lead time."""
    for lead_time in np.unique(terms.lead_time).tolist():
        own = np.flatnonzero(terms.lead_time == lead_time)
        contract = Contract(Tariff(line_cost=terms.order_cost[own]), items=own)
        market.ledger.restrict(name := f"supplier in {lead_time}", own)
        yield Supplier(market, name, {_SELLER: contract}, lead_time=lead_time)


def _under_way(market: Market, due: Floats) -> Iterator[Supplier]:
    """Suppliers that took orders before period 1, and take no more."""
    for wait in np.flatnonzero(due.any(axis=0)).tolist():
        own = np.flatnonzero(due[:, wait])
        contract = Contract(items=own, share=np.zeros(len(own)))
        market.ledger.restrict(name := f"earlier orders due in {wait}", own)
        supplier = Supplier(market, name, {_SELLER: contract}, lead_time=wait + 1)
        supplier.accept({_SELLER: np.tile(due[own, wait], (market.rows, 1))})
        yield supplier

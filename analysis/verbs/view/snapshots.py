"""The state of a market after a period, read from the agents that all kinds share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....agents.customers.crowd import Crowd
from ..model.agents import SellerAgent
from ..model.replication import Replication

Line = tuple[str, str]
"""A seller, and one of its offers or items."""

_ROUTE = "customers."


class OfferSales(NamedTuple):
    """An offer's price, demand and sales in one period."""

    price: float | None
    """None if it had no posted price."""
    demand: float
    sales: float
    turned_away: float
    lost_sales: float


@dataclass(frozen=True)
class PeriodSnapshot:
    """One period of one replication."""

    replication: int
    period: int
    """Both count from 1."""
    trade: Mapping[Line, OfferSales]
    shelves: Mapping[Line, float]
    """The units that customers left, before any were salvaged."""
    profit: Mapping[str, float]
    """Each seller's, so far."""
    no_purchase: float
    routes: Mapping[str, float]
    """The period's customers by their way of shopping, where the rule tallies that."""
    metrics: Mapping[str, float]
    """The replication's results, if this is its last period."""


class SnapshotReader:
    """Reads snapshots of a replication. It must be called after every period."""

    def __init__(self, model: Replication) -> None:
        self._model = model
        self._sellers = model.agents.select(agent_type=SellerAgent)
        self._crowds = model._market.cast_as(Crowd)
        self._no_purchase = 0.0
        self._routes: Mapping[str, float] = {}

    def snapshot(self) -> PeriodSnapshot:
        """The period that has just been played."""
        model, sellers = self._model, self._sellers
        # A crowd keeps running totals, of which the period's part is what has been added.
        no_purchase = sum(float(crowd.no_purchase[0]) for crowd in self._crowds)
        routes = _routes(self._crowds)
        snapshot = PeriodSnapshot(
            replication=model.replication,
            period=model.period,
            trade={line: trade for seller in sellers for line, trade in _trade(seller).items()},
            shelves={(x.name, item): units for x in sellers for item, units in x.shelves.items()},
            profit=dict(sellers.get(["name", "profit"])),
            no_purchase=no_purchase - self._no_purchase,
            routes={name: total - self._routes.get(name, 0.0) for name, total in routes.items()},
            metrics={} if model.running else model.metrics(),
        )
        self._no_purchase, self._routes = no_purchase, routes
        return snapshot


def _trade(seller: SellerAgent) -> dict[Line, OfferSales]:
    till, prices = seller._seller.till, seller.prices
    counts = (till.demand, till.sales, till.turned_away, till.lost_sales)
    rows = zip(seller.last_sales, *(each[0].tolist() for each in counts), strict=True)
    return {(seller.name, offer): OfferSales(prices.get(offer), *rest) for offer, *rest in rows}


def _routes(crowds: Sequence[Crowd]) -> dict[str, float]:
    totals: dict[str, float] = {}
    for crowd in crowds:
        for tally, values in crowd.tallies.items():
            if tally.startswith(_ROUTE):
                route = tally.removeprefix(_ROUTE)
                totals[route] = totals.get(route, 0.0) + float(values[0])
    return totals

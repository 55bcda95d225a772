"""The firms and vehicles of one replication, as Mesa agents that can be read and not changed."""

from collections.abc import Sequence

import mesa

from ....agents.policies.policy import NOT_ON_SALE
from ....agents.sellers.seller import Seller
from ....agents.supply.supplier import Supplier
from ....agents.transport.vehicle import Vehicle
from ....sim.arrays import Floats
from ....sim.market import Actor, Market


class MarketAgent(mesa.Agent):  # type: ignore[misc]
    """A firm or a vehicle.

    Attributes:
        name: What the scenario calls it.
        role: `seller`, `supplier`, `vehicle`, or `firm` for one that only moves goods.
    """

    def __init__(
        self, model: mesa.Model, market: Market, inner: Actor | Vehicle, role: str
    ) -> None:
        super().__init__(model)
        self.unique_id = inner.unique_id
        self.name = inner.name
        self.role = role
        self._ledger = market.ledger

    @property
    def profit(self) -> float:
        """All income less all costs so far. A vehicle keeps no books, so it has 0."""
        return float(self._ledger.profit(self.name)[0])

    def __repr__(self) -> str:
        return f"<{self.role} {self.name!r}>"


class SellerAgent(MarketAgent):
    """A store or an e-tailer. Its totals are those so far."""

    def __init__(self, model: mesa.Model, market: Market, inner: Seller) -> None:
        super().__init__(model, market, inner, "seller")
        self._seller = inner

    @property
    def revenue(self) -> float:
        """What customers have paid."""
        return float(self._seller.revenue[0])

    @property
    def demand(self) -> float:
        """The customers whose first choice was one of its offers."""
        return float(self._seller.totals.demand[0].sum())

    @property
    def sales(self) -> float:
        """The units sold."""
        return float(self._seller.totals.sales[0].sum())

    @property
    def lost_sales(self) -> float:
        """The customers who found their first choice sold out, and bought nothing."""
        return float(self._seller.totals.lost_sales[0].sum())

    @property
    def stock(self) -> float:
        """The units on its shelves, as the last period's customers left them."""
        return float(self._seller.shelf[0].sum())

    @property
    def shelves(self) -> dict[str, float]:
        """The same by item."""
        return _named(self._seller.catalogue.items, self._seller.shelf)

    @property
    def prices(self) -> dict[str, float]:
        """The price of each offer that was on sale in the last period."""
        posted = _named(self._seller.catalogue.names, self._seller.prices)
        return {offer: price for offer, price in posted.items() if price < NOT_ON_SALE}

    @property
    def last_sales(self) -> dict[str, float]:
        """The units of each offer that were sold in the last period."""
        return _named(self._seller.catalogue.names, self._seller.till.sales)


class VehicleAgent(MarketAgent):
    """A van or a truck."""

    def __init__(self, model: mesa.Model, market: Market, inner: Vehicle) -> None:
        super().__init__(model, market, inner, "vehicle")
        self._vehicle = inner

    @property
    def is_loaded(self) -> bool:
        """Whether it has a load on board."""
        return self._vehicle.carrying is not None

    @property
    def loads_waiting(self) -> int:
        """The loads that it has been given, and has not yet picked up."""
        return len(self._vehicle.hauls)


def agent_for(model: mesa.Model, market: Market, inner: mesa.Agent) -> MarketAgent | None:
    """Add the agent that shows one of the simulation's, if that is a firm or a vehicle."""
    if isinstance(inner, Seller):
        return SellerAgent(model, market, inner)
    if isinstance(inner, Vehicle):
        return VehicleAgent(model, market, inner)
    # A name in brackets is an account for whatever lies outside the scenario.
    if isinstance(inner, Supplier) and not inner.name.startswith("("):
        return MarketAgent(model, market, inner, "supplier")
    if isinstance(inner, Actor) and inner.is_carrier_firm:
        return MarketAgent(model, market, inner, "firm")
    return None


def _named(names: Sequence[str], values: Floats) -> dict[str, float]:
    return dict(zip(names, values[0].tolist(), strict=True))

"""A store or an e-tailer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...models.counts import Binomial
from ...models.inventory.ageing import AgedStock
from ...sim.arrays import Floats, row_totals
from ...sim.ledger import OUTSIDE
from ...sim.market import Market
from ..policies.ordering import OpeningOrder
from ..policies.policy import NOT_ON_SALE, Ordering, Posted, Pricing, View
from ..supply.source import Holder, Source
from .catalogue import Catalogue, Offer
from .price_rules import PostingRules
from .till import COUNTS, Till

CUSTOMERS = "(customers)"
"""The customers' common account in the ledger."""


@dataclass(frozen=True)
class Stockroom:
    """What happens to stock, by item or the same for all."""

    opening_stock: ArrayLike = 0.0
    salvage: ArrayLike = 0.0
    """Earned for each unit left after the last period."""
    holding_cost: ArrayLike = 0.0
    """Paid for each unit on hand at the end of a period."""
    spoilage_probability: float = 0.0
    """The chance that a unit on hand is found unsaleable as a period's trade begins."""
    shelf_life: ArrayLike = 0
    """The periods in which a unit can be sold, counting that of its arrival; 0 if it keeps."""
    waste_cost: ArrayLike = 0.0
    """Paid for each unit that expires."""
    expiring: ArrayLike = 0.0
    """By item and k: the opening stock that expires within k + 1 periods. The rest is fresh."""


class Seller(Holder):
    """Holds offers and stock, asks its policies for orders and prices, and keeps its books.

    Its arrays by item have a column for each item that the ledger lets it hold.
    """

    def __init__(
        self,
        market: Market,
        name: str,
        offers: Sequence[Offer],
        *,
        pricing: Pricing,
        ordering: Ordering | None = None,
        source: Source | None = None,
        stockroom: Stockroom | None = None,
    ) -> None:
        super().__init__(market, name)
        self.catalogue = Catalogue(
            offers, [market.ledger.items[k] for k in market.ledger.items_of(name).tolist()]
        )
        self.pricing = pricing
        self.rules: PostingRules | None = None
        """They bind whatever `pricing` says."""
        self.calendar: Floats | None = None
        """Prices set in advance, by period and offer, or NaN. The last row holds from then on."""
        self.ordering = ordering or OpeningOrder()
        self.source = source or Source()
        self.stockroom = stockroom or Stockroom()
        self.prices = self.last_prices = np.full((market.rows, len(offers)), NOT_ON_SALE)
        self.posted = Posted(self.catalogue.names, self.last_prices)
        self.till = Till(np.zeros((market.rows, len(offers), COUNTS)))
        """The present period's trade, or the last one's until customers come."""
        self.totals = Till(np.zeros_like(self.till.counts))
        market.ledger.move(OUTSIDE, name, self.stockroom.opening_stock, "opening stock")
        self.shelf = self.stock
        """The units that customers have physically left, to check the books against."""
        life = np.broadcast_to(self.stockroom.shelf_life, len(self.catalogue.items))
        self._ages = AgedStock(life.astype(np.int64), market.rows)
        self._ages.expiring += self.stockroom.expiring
        self._earlier_profit = self._last_profit = np.zeros(market.rows)

    @property
    def stock(self) -> Floats:
        """Units of each item on hand, by the books."""
        return self.market.ledger.held(self.name)

    @property
    def freshest_taken(self) -> Floats:
        """Units of each item that the period's customers took as the freshest on the shelf."""
        return self.catalogue.units_used(self.till.freshest)

    @property
    def leftover(self) -> Floats:
        """Units of each item that were left after the last period."""
        return self.market.ledger.moved(self.name, "salvaged")

    @property
    def waste(self) -> Floats:
        """Units of each item that have expired so far."""
        return self.market.ledger.moved(self.name, "expired")

    @property
    def profit(self) -> Floats:
        """All income less all costs so far."""
        return self.market.ledger.profit(self.name)

    @property
    def revenue(self) -> Floats:
        """What customers have paid so far."""
        return self.market.ledger.received(self.name, "sales")

    def view(self) -> View:
        """What a policy may know now."""
        market, stock = self.market, self.stock
        return View(
            period=market.period,
            periods=market.periods,
            offers=self.catalogue.names,
            items=self.catalogue.items,
            stock=stock,
            on_order=np.broadcast_to(self.source.on_order(self), stock.shape),
            overdue=np.broadcast_to(self.source.overdue(self), stock.shape),
            last_prices=self.last_prices,
            last_sales=self.till.sales,
            last_profit=self._last_profit,
            rivals=self._rivals,
            expiring=self._ages.expiring,
        )

    def orders(self) -> Floats:
        """The units of each item that its policy wants now."""
        orders = np.asarray(self.ordering.orders(self.view()), dtype=np.float64)
        return np.broadcast_to(orders, self.shelf.shape)

    def decide(self) -> None:
        """Order, take in what comes at once, and post prices."""
        if not self.source.calls_for_orders:
            self.source.order(self, self.orders())
        if self.stockroom.spoilage_probability:
            self._discard_spoiled()
        prices = np.asarray(self.pricing.prices(self.view()), dtype=np.float64)
        if self.rules is not None:
            prices = self.rules.applied(self.market.period, prices)
        if self.calendar is not None:
            dated = self.calendar[min(self.market.period, len(self.calendar)) - 1]
            prices = np.where(np.isnan(dated) | (prices == NOT_ON_SALE), prices, dated)
        self.prices = np.broadcast_to(prices, self.prices.shape)
        self._pay("fixed_cost", (self.prices < NOT_ON_SALE) * self.catalogue.fixed_cost)
        if self.market.trace.enabled:
            for offer, price in zip(self.catalogue.names, self.prices[0].tolist(), strict=True):
                if price < NOT_ON_SALE:
                    self.market.trace.record(self.name, "posts price", item=offer, money=price)

    def close_period(self) -> None:
        """Book the period's trade, and check the books against the shelf."""
        ledger, till = self.market.ledger, self.till
        ledger.pay(CUSTOMERS, self.name, row_totals(till.takings), "sales")
        ledger.move(self.name, CUSTOMERS, self.catalogue.units_used(till.sales), "sold")
        ledger.reconcile(self.name, self.shelf)
        self.source.supply_sales(self, till.sales, self.catalogue.cost_per_sale)
        self._pay("shortage_cost", self.shortages() * self.catalogue.shortage_cost)
        if self._ages.expiring.size:
            self._discard_expired()
        self._pay("holding_cost", self.stock * np.asarray(self.stockroom.holding_cost))
        self.totals = Till(self.totals.counts + till.counts)
        self.last_prices = self.posted.prices = self.prices
        profit = self.profit
        self._last_profit, self._earlier_profit = profit - self._earlier_profit, profit

    def shortages(self) -> Floats:
        """The period's customers for whom each offer's shortage cost is due."""
        return self.till.lost_sales

    def wind_up(self) -> None:
        """Sell off what is left."""
        ledger, left = self.market.ledger, np.maximum(self.stock, 0.0)
        income = row_totals(left * np.asarray(self.stockroom.salvage))
        ledger.move(self.name, OUTSIDE, left, "salvaged")
        ledger.pay(OUTSIDE, self.name, income, "salvage")

    @cached_property
    def _rivals(self) -> Mapping[str, Posted]:
        return {each.name: each.posted for each in self.market.cast_as(Seller) if each is not self}

    def _discard_spoiled(self) -> None:
        market, units = self.market, np.floor(np.maximum(self.stock, 0.0))
        draws = market.streams.uniforms_at(
            market.ledger.items_of(self.name), "spoilage", self.name, market.period
        )
        spoiled = Binomial(units, self.stockroom.spoilage_probability).quantile(draws)
        market.ledger.move(self.name, OUTSIDE, spoiled, "spoiled")
        self._ages.thin(1 - spoiled / np.maximum(units, 1.0))

    def _discard_expired(self) -> None:
        sold = self.catalogue.units_used(self.till.sales)
        waste = self._ages.close_period(self.stock, sold, self.freshest_taken)
        self.market.ledger.move(self.name, OUTSIDE, waste, "expired")
        self._pay("waste_cost", waste * np.asarray(self.stockroom.waste_cost))
        self.shelf = self.shelf - waste

    def _pay(self, reason: str, amounts: Floats) -> None:
        self.market.ledger.pay(self.name, OUTSIDE, row_totals(amounts), reason)

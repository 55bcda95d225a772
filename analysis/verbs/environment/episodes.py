"""Blocks of replications in which one seller does as it is told."""

from collections.abc import Collection, Mapping
from contextlib import ExitStack
from typing import Any

import numpy as np

from ....agents.policies.policy import NOT_ON_SALE, View
from ....agents.sellers.seller import Seller
from ....scenarios.errors import ScenarioError, shown, suggest
from ....scenarios.plugins import blaming_plugins
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market
from ...running.job import Job
from ..model import replications_from

Arrays = dict[str, Floats]
"""By key, each with a row for each replication."""

_HEADROOM = 3.0


class _Told:
    """A policy that does what the last action says."""

    def __init__(self) -> None:
        self.action: Arrays = {}

    def prices(self, view: View) -> Floats:
        return self.action["prices"]

    def orders(self, view: View) -> Floats:
        return self.action["orders"]


class Episodes:
    """Plays `rows` replications side by side, and then the next so many.

    Attributes:
        offers: The seller's offers, in the order of its prices and sales.
        items: What it stocks, in the order of its stock and orders.
        highest: For each decision, a generous limit on each of its numbers.
        sizes: How many numbers each part of an observation has.
    """

    def __init__(
        self, job: Job, seller: str | None, decides: Collection[str] | None, seed: int, rows: int
    ) -> None:
        self.rows, self.is_over = rows, True
        self._job, self._name, self._seed, self._next = job, seller, seed, 1
        self._open, self._told = ExitStack(), _Told()
        with blaming_plugins(), job.cast(Block(seed, range(1))) as market:
            own = _seller_in(market, seller)
            self.offers, self.items = own.catalogue.names, own.catalogue.items
            self.sizes = {key: each.shape[1] for key, each in _observed(own).items()}
            decisions = _decisions(decides, own)
            self.highest = {k: x for k, x in _highest(market, own).items() if k in decisions}

    def reset(self, seed: int | None, options: Mapping[str, Any] | None) -> Arrays:
        """Start the next replications, or with a seed its first. Return what the seller sees."""
        if seed is not None:
            self._seed, self._next = seed, 1
        replications = replications_from((options or {}).get("replication", self._next), self.rows)
        self.close()
        with blaming_plugins():
            self._market = self._open.enter_context(self._job.cast(Block(self._seed, replications)))
        self._seller = _seller_in(self._market, self._name)
        if "prices" in self.highest:
            self._seller.pricing = self._told
        if "orders" in self.highest:
            self._seller.ordering = self._told
        self._next, self.is_over = replications.stop + 1, False
        self._earned = np.zeros(self.rows)  # so the first reward bears the opening stock's cost
        self._market.open_period()
        return _observed(self._seller)

    def step(self, action: Any) -> tuple[Arrays, Floats, Arrays]:
        """Play a period. Return what the seller sees next, its profit, and any final metrics."""
        if self.is_over:
            raise ScenarioError("No episode is under way. Call `reset` first.")
        self._told.action = self._checked(action)
        with blaming_plugins():
            self._market.step()
        profit, self.is_over = self._seller.profit, not self._market.running
        reward, self._earned = profit - self._earned, profit
        if not self.is_over:
            self._market.open_period()
        metrics = dict(self._market.measure()) if self.is_over else {}
        return _observed(self._seller), reward, metrics

    def close(self) -> None:
        """Free the market."""
        self._open.close()
        self.is_over = True

    def _checked(self, action: Any) -> Arrays:
        if not isinstance(action, Mapping) or set(action) != set(self.highest):
            raise ScenarioError(f"An action is a dict with just the keys {list(self.highest)}.")
        checked = {}
        for key, limits in self.highest.items():
            try:
                values = np.array(action[key], dtype=np.float64, ndmin=1)
                checked[key] = np.broadcast_to(values, (self.rows, len(limits)))
            except (TypeError, ValueError):
                wanted = f"{len(limits)} numbers{' for each environment' * (self.rows > 1)}"
                raise ScenarioError(f"{key} = {shown(action[key])}: give {wanted}.") from None
            if not (values >= 0).all() or (key == "orders" and np.isinf(values).any()):
                remedy = "use numbers of 0 or more, of which only a price may be infinite"
                raise ScenarioError(f"{key} = {shown(action[key])}: {remedy}.")
        return checked


def _seller_in(market: Market, name: str | None) -> Seller:
    sellers = {each.name: each for each in market.cast_as(Seller)}
    if not sellers:
        raise ScenarioError("This kind has no seller to set prices or orders. Use `model`.")
    if name is None and len(sellers) == 1:
        return next(iter(sellers.values()))
    if not isinstance(name, str) or name not in sellers:
        raise ScenarioError(f"seller = {shown(name)}: name a seller. {suggest(name, sellers)}")
    return sellers[name]


def _decisions(decides: Collection[str] | None, seller: Seller) -> Collection[str]:
    possible = ["prices", "orders"] if len(seller.catalogue.use_item) else ["prices"]
    if decides is None:
        return possible
    chosen = [decides] if isinstance(decides, str) else decides
    if not (isinstance(chosen, Collection) and chosen and all(x in possible for x in chosen)):
        raise ScenarioError(f"decides = {shown(decides)}: choose among {possible}.")
    return chosen


def _observed(seller: Seller) -> Arrays:
    """What the seller's own policy would be shown. An offer that was not on sale has price 0."""
    view = seller.view()
    rows = len(view.stock)
    rivals = np.hstack([np.empty((rows, 0)), *(each.prices for each in view.rivals.values())])
    seen = {
        "period": np.full((rows, 1), float(view.period)),
        "stock": view.stock,
        "on_order": view.on_order,
        "last_prices": view.last_prices,
        "last_sales": view.last_sales,
        "rival_prices": rivals,
    }
    return {
        key: np.where(values < NOT_ON_SALE, np.maximum(values, 0.0), 0.0)
        for key, values in seen.items()
        if values.size
    }


def _highest(market: Market, seller: Seller) -> Arrays:
    """A few times the highest price and stock that the seller's own policy has in a replication."""
    prices, units = np.zeros(len(seller.catalogue.names)), np.ones(len(seller.catalogue.items))
    while market.running:
        market.step()
        prices = np.maximum(prices, np.where(seller.prices < NOT_ON_SALE, seller.prices, 0.0)[0])
        wanted = seller.catalogue.units_used(seller.till.demand)
        units = np.maximum(units, (seller.shelf + wanted)[0])
    prices[prices == 0] = prices.max() or 1.0
    return {"prices": _HEADROOM * prices, "orders": np.ceil(_HEADROOM * units)}

"""A retailer's sales as series, each of one product in one store."""

from functools import cached_property

import numpy as np

from ...models.arrays import Bools, Floats, Ints
from ...models.sales.grid import SalesGrid
from ...models.sales.sums import ratio
from ..errors import ScenarioError
from ..limits import MOST_CELLS
from ..reading.sales import Sales
from .cycles import cycles_of

_RECENT = 13


class SalesSeries:
    """Series come store by store. Arrays are by series, and then by period."""

    def __init__(self, sales: Sales) -> None:
        self.sales, rows = sales, sales.panel
        self._pairs, self._series = np.unique(
            self._pair(rows.store, rows.product), return_inverse=True
        )
        self.store, self.product = np.divmod(self._pairs, len(sales.products))
        self.first, self.end = int(rows.position.min()), int(rows.position.max()) + 1
        """The positions, on the timeline, of the first period and of that after the last."""
        self._check_size()
        self.available = self._spread(rows.figures.get("available", 1.0))
        self.units = self._spread(rows.figures["units"])
        self.sold_while_out = int(np.count_nonzero(self.units[self.available == 0]))
        self.units *= self.available > 0
        if not self.units.any():
            raise ScenarioError(
                f"{sales.source}: nothing was sold while on the shelf. Check `units` and "
                "`available`."
            )
        self.has_prices = "price" in rows.figures
        self.price = self._spread(rows.figures.get("price", np.nan), np.nan)
        """NaN where it is not known, or the product was not on the shelf."""
        self.price[self.available == 0] = np.nan

    def number(self, store: Ints, product: Ints) -> Ints:
        """The series of each store and product; -1 where there is none."""
        wanted = self._pair(store, product)
        found = np.minimum(np.searchsorted(self._pairs, wanted), len(self._pairs) - 1)
        return np.where(self._pairs[found] == wanted, found, -1)

    @cached_property
    def grid(self) -> SalesGrid:
        """What the model is fitted to."""
        figures, cycles = (
            self.sales.panel.figures,
            cycles_of(self.sales.timeline, np.arange(self.first, self.end)),
        )
        log_price = np.nan_to_num(np.log(self.price / self.usual_price[:, None]))
        features = [
            self._spread(figures[name] - usual) for name, usual in self.usual_features.items()
        ]
        attributes = np.array([log_price, *features])
        return SalesGrid(
            self.store,
            self.product,
            self.units,
            self.available,
            attributes,
            cycles,
            self._traffic(),
        )

    @cached_property
    def usual_price(self) -> Floats:
        """The geometric mean of the series' prices, or else of its product's, or NaN."""
        logs, counts = np.nansum(np.log(self.price), axis=1), (self.price > 0).sum(axis=1)
        of_product = ratio(
            np.bincount(self.product, logs), np.bincount(self.product, counts), np.nan
        )
        return np.asarray(
            np.exp(np.where(counts > 0, ratio(logs, counts), of_product[self.product]))
        )

    @cached_property
    def usual_features(self) -> dict[str, float]:
        """0 for a feature that is at times absent, as a promotion is, and else its mean."""
        columns = {name: self.sales.panel.figures[name] for name in self.sales.features}
        return {name: float(each.mean()) if each.all() else 0.0 for name, each in columns.items()}

    @cached_property
    def regular_price(self) -> Floats:
        """The commonest of the series' last 13 prices. Of several, that nearest their median."""
        latest = np.argsort(self.price > 0, axis=1, kind="stable")[:, -_RECENT:]
        prices = np.sort(np.take_along_axis(self.price, latest, axis=1))
        median = prices[np.arange(len(prices)), (prices > 0).sum(axis=1) // 2 % prices.shape[1]]
        repeats = np.isclose(prices[:, None], prices[..., None], rtol=1e-6, atol=0).sum(axis=2)
        rank = np.nan_to_num(
            repeats + np.minimum(prices, median[:, None]) / np.maximum(prices, median[:, None])
        )
        found = prices[np.arange(len(prices)), rank.argmax(axis=1)]
        return np.where(np.isnan(found), self.usual_price, found)

    @cached_property
    def price_range(self) -> tuple[Floats, Floats]:
        """The lowest and the highest price seen."""
        low, high = (each.reduce(self.price, axis=1) for each in (np.fmin, np.fmax))
        return np.where(np.isnan(low), self.usual_price, low), np.where(
            np.isnan(high), self.usual_price, high
        )

    @cached_property
    def product_price_range(self) -> tuple[Floats, Floats]:
        """The same, by product."""
        low, high = self.price_range
        return self.by_product(np.fmin, low), self.by_product(np.fmax, high)

    def by_product(self, pick: np.ufunc, values: Floats) -> Floats:
        """The least or the greatest of each product's values, by `np.fmin` or `np.fmax`."""
        found = np.full(len(self.sales.products), np.nan)
        pick.at(found, self.product, values)
        return found

    @cached_property
    def cost(self) -> Floats:
        """The last that is known, or NaN."""
        cost = self._spread(self.sales.panel.figures.get("cost", np.nan), np.nan)
        return np.asarray(cost[np.arange(len(cost)), _last(cost >= 0)])

    @cached_property
    def is_carried(self) -> Bools:
        """Whether it was on the shelf within 13 periods of its store's last on record."""
        last = np.where(self.available.any(axis=1), _last(self.available > 0), -_RECENT)
        of_store = np.full(len(self.sales.stores), -_RECENT)
        np.maximum.at(of_store, self.store, last)
        return np.asarray(last > of_store[self.store] - _RECENT)

    def _traffic(self) -> Floats | float:
        if "visitors" not in self.sales.panel.figures:
            return 1.0
        visitors = np.nan_to_num(self._spread(self.sales.panel.figures["visitors"]))
        mean = ratio(visitors.sum(axis=1), (visitors > 0).sum(axis=1))
        return np.where(visitors > 0, ratio(visitors, mean[:, None]), 1.0)

    def _pair(self, store: Ints, product: Ints) -> Ints:
        return store.astype(np.int64) * len(self.sales.products) + product

    def _spread(self, by_row: Floats | float, otherwise: float = 0.0) -> Floats:
        values = np.full((len(self._pairs), self.end - self.first), otherwise)
        values[self._series, self.sales.panel.position - self.first] = by_row
        return values

    def _check_size(self) -> None:
        series, periods = len(self._pairs), self.end - self.first
        if series * periods * (2 + len(self.sales.features)) > MOST_CELLS:
            raise ScenarioError(
                f"{self.sales.source}: {series:,} series over {periods:,} periods are too many. "
                "Check the first and last dates, use a longer `period`, or fit one category."
            )


def _last(flags: Bools) -> Ints:
    return np.asarray(flags.shape[1] - 1 - flags[:, ::-1].argmax(axis=1))

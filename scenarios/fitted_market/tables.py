"""The `market` scenario whose customers act out a fitted model."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...models.arrays import Bools
from ...models.nested_logit.shocks import Shock
from ...models.sales.nest import Response
from ..fitted import Costs
from .schedule import SalesSchedule

_Rows = list[dict[str, Any]]

_FIRM = "Chain"


class FittedTables:
    """A seller for each store, with a segment of the same name that visits it alone."""

    def __init__(self, schedule: SalesSchedule, costs: Costs) -> None:
        self._schedule, self._model, self._costs = schedule, schedule.model, costs
        self._series, sales = schedule.series, schedule.series.sales
        order = np.lexsort((self._model.product, self._model.store))
        self._listed = order[schedule.available.sum(axis=1)[order] > 0].tolist()
        self._store = [sales.stores[k] for k in self._model.store.tolist()]
        self._product = [sales.products[k] for k in self._model.product.tolist()]
        price = self._series.regular_price[schedule.like]  # sales without one take the calendar's
        self._regular = np.where(np.isnan(price), np.fmax.reduce(schedule.price, axis=1), price)
        self.stores = np.unique(self._model.store[self._listed]).tolist()
        self.products = np.unique(self._model.product[self._listed]).tolist()
        """The places, in the sales, of those that the scenario has."""

    def keys(self, warnings: Sequence[str]) -> dict[str, Any]:
        """With None for a cost or a price that is not known."""
        names = [self._series.sales.stores[k] for k in self.stores]
        firm = {"firm": _FIRM} if len(names) > 1 and _FIRM not in names else {}
        tables = {
            "products": self._products(),
            "sellers": [{"name": name, **firm} for name in names],
            "segments": self._segments(),
            "visits": [{"segment": name, "seller": name} for name in names],
            "ranges": self._ranges(),
            "tastes": self._tastes(),
            "effects": self._effects(),
            "shocks": list(self._shocks()),
            "season": self._season(),
        }
        keys: dict[str, Any] = {"kind": "market", "periods": len(self._schedule.positions)}
        keys |= {key: rows for key, rows in tables.items() if rows}
        return keys | {"fit": self._record(warnings), "plan": self._plan(names)}

    def world(self, response: Response) -> dict[str, float]:
        """The changes, by dotted key, that give the scenario this response."""
        names, slopes = self._series.sales.products, response.slopes
        changes = {"segments.nest_coefficient": response.nest_coefficient}
        changes |= {f"products.{names[k]}.price_sensitivity": -slopes[k, 0] for k in self.products}
        for row, (_, attribute, product) in enumerate(self._effect_places(), 1):
            changes[f"effects.{row}.effect"] = slopes[product, attribute]
        return {key: _short(value) for key, value in changes.items()}

    def _products(self) -> _Rows:
        series, model = self._series, self._model
        cost = np.full(len(series.sales.products), np.nan)
        np.fmax.at(cost, model.product, self._schedule.cost)
        rows = []
        for k in self.products:
            name, slope = series.sales.products[k], model.estimate.response.slopes[k, 0]
            known = {"name": name, "cost": _known(cost[k]), "price_sensitivity": _short(-slope)}
            rows.append(known | dict(self._costs.get(name, {})))
        unpriced = {self._product[k] for k in self._listed if np.isnan(self._regular[k])}
        return [row | {"price": None} if row["name"] in unpriced else row for row in rows]

    def _segments(self) -> _Rows:
        common = {
            "choice": "nested-logit",
            "nest_coefficient": _short(self._model.estimate.response.nest_coefficient),
            "no_purchase_utility": _short(self._model.no_purchase_utility),
        }
        names, arrivals = self._series.sales.stores, self._model.arrivals
        own = self._model.estimate.responsiveness
        return [
            {"name": names[k], "arrivals": _short(arrivals[k]), "responsiveness": _short(own[k])}
            | common
            for k in self.stores
        ]

    def _ranges(self) -> _Rows:
        like, rows = self._schedule.like, []
        low, high = (
            np.where(np.isnan(x[like]), self._regular, x[like]) for x in self._series.price_range
        )
        for k in self._listed:
            own = (
                {} if self._product[k] in self._costs else {"cost": _known(self._schedule.cost[k])}
            )
            own |= {"min_price": _known(low[k]), "max_price": _known(high[k])}
            rows.append(
                {"seller": self._store[k], "product": self._product[k]}
                | {key: x for key, x in own.items() if x is not None}
            )
        return rows

    def _tastes(self) -> _Rows:
        usual = np.nan_to_num(self._series.usual_price[self._schedule.like], nan=1.0)
        return [
            {
                "segment": self._store[k],
                "product": self._product[k],
                "appeal": _short(self._model.appeal[k]),
                "usual_price": _short(usual[k]),
            }
            for k in self._listed
        ]

    def _effect_places(self) -> list[tuple[str, int, int]]:
        features = enumerate(self._series.sales.features, 1)
        varies = self._model.estimate.varies
        return [
            (name, k, product) for k, name in features if varies[k] for product in self.products
        ]

    def _effects(self) -> _Rows:
        series, slopes = self._series, self._model.estimate.response.slopes
        return [
            {
                "feature": name,
                "product": series.sales.products[product],
                "effect": _short(slopes[product, k]),
                "usual": series.usual_features[name],
            }
            for name, k, product in self._effect_places()
        ]

    def _shocks(self) -> Iterator[dict[str, Any]]:
        """A calendar that starts late starts with the drift of the periods before it."""
        shocks, waited = self._model.shocks, int(self._schedule.future.ahead[0]) - 1

        def sizes(shock: Shock, k: int) -> dict[str, float]:
            own = {key: float(part[k]) for key, part in shock._asdict().items()}
            own["level_sd"] = float(np.hypot(own["level_sd"], np.sqrt(waited) * own["drift_sd"]))
            return {key: round(sd, 4) for key, sd in own.items()}

        yield {"on": "category", "local": False, **sizes(shocks.category, 0)}
        yield {"on": "category", "local": True, **sizes(shocks.local_category, 0)}
        for name, k in {self._product[k]: k for k in self._listed}.items():
            yield {"on": "product", "local": False, "product": name, **sizes(shocks.product, k)}
        for k in self._listed:
            names = {"segment": self._store[k], "product": self._product[k]}
            yield {"on": "product", "local": True, **names, **sizes(shocks.local_product, k)}

    def _is_open(self) -> Bools:
        """By store and period."""
        is_open = np.zeros((len(self._model.arrivals), len(self._schedule.positions)), dtype=bool)
        np.logical_or.at(is_open, self._model.store, self._schedule.available > 0)
        return is_open

    def _season(self) -> _Rows:
        factors = enumerate(self._model.season(self._schedule.future).tolist(), 1)
        rows = [{"period": period, "factor": _short(each)} for period, each in factors if each != 1]
        names = self._series.sales.stores
        closed = np.argwhere(~self._is_open()[self.stores]).tolist()
        return rows + [
            {"period": t + 1, "factor": 0, "segment": names[self.stores[k]]} for k, t in closed
        ]

    def _cells(self, which: Bools) -> Iterator[tuple[int, int, dict[str, Any]]]:
        for period, place in np.argwhere(which[self._listed].T).tolist():
            k = self._listed[place]
            yield (
                k,
                period,
                {"period": period + 1, "seller": self._store[k], "product": self._product[k]},
            )

    def _calendar(self) -> _Rows:
        price, available = self._schedule.price, self._schedule.available
        is_new = (price != self._regular[:, None]) & (price > 0) & (available > 0)
        is_short = (available < 1) & self._is_open()[self._model.store]
        return [
            row
            | ({"price": float(price[k, t])} if is_new[k, t] else {})
            | ({"available": float(available[k, t])} if is_short[k, t] else {})
            for k, t, row in self._cells(is_new | is_short)
        ]

    def _promotions(self) -> _Rows:
        features = zip(
            self._series.usual_features.items(),
            self._schedule.features,
            self._model.estimate.varies[1:],
            strict=True,
        )
        return [
            row | {"feature": name, "value": float(values[k, t])}
            for (name, usual), values, varies in features
            if varies
            for k, t, row in self._cells(values != usual)
        ]

    def _record(self, warnings: Sequence[str]) -> dict[str, Any]:
        series, names = self._series, self._series.sales.products
        low, high = series.product_price_range
        seen = {names[k]: [float(low[k]), float(high[k])] for k in self.products if low[k] > 0}
        return {"warnings": list(warnings), "price_range": seen}

    def _plan(self, sellers: list[str]) -> Mapping[str, Any]:
        price: dict[str, dict[str, float]] = {name: {} for name in sellers}
        for k in self._listed:
            price[self._store[k]][self._product[k]] = float(self._regular[k])
        is_known = not np.isnan(self._regular[self._listed]).any()
        parts = {
            "price": is_known and price,
            "calendar": self._calendar(),
            "promotions": self._promotions(),
        }
        return {key: part for key, part in parts.items() if part}


def _short(value: float) -> float:
    return float(f"{value:.7g}") + 0.0


def _known(value: float) -> float | None:
    return None if np.isnan(value) else float(value)

"""A plan's calendar: prices, promotions and gaps in the range, by period."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ....models.arrays import Floats
from ...errors import BadKeyError, require_known
from ...limits import MOST_CELLS
from ...solution import Plan
from .demand_rows import CalendarRow, PromotionRow
from .listings import BySeller

CALENDAR_PARTS = ("calendar", "promotions")


class PlayedCalendar:
    """Tables are by period and offer. Their last row holds for all later periods."""

    def __init__(self, offers: BySeller, plan: Plan) -> None:
        self._offers, self._periods = offers, offers.scenario.periods
        self._rows, self._promotions = (plan.get(part) or () for part in CALENDAR_PARTS)

    @cached_property
    def available(self) -> Floats:
        """The share of the period on the shelf."""
        return np.nan_to_num(self._table(self._rows, "available"), nan=1.0)

    @cached_property
    def price(self) -> Floats:
        """NaN where the seller's own price holds, and infinite for what is not on sale."""
        price, available = self._table(self._rows, "price"), self.available
        rows = np.arange(max(len(price), len(available)))
        price, available = (each[np.minimum(rows, len(each) - 1)] for each in (price, available))
        return np.where(available > 0, price, np.inf)

    @cached_property
    def promotion(self) -> Floats:
        """What features add to utility, by the scenario's `effects`."""
        lift = np.zeros((self._length(self._promotions), len(self._offers)))
        for feature in dict.fromkeys(row["feature"] for row in self._promotions):
            effect, usual = np.zeros((2, len(self._offers)))
            rows = (row for row in self._offers.scenario.effects if row.feature == feature)
            for row in sorted(rows, key=lambda row: row.product is not None):
                offers = self._of_product.get(row.product, []) if row.product else slice(None)
                effect[offers], usual[offers] = row.effect, row.usual
            own = [row for row in self._promotions if row["feature"] == feature]
            values = self._table(own, "value")
            lift[: len(values)] += effect * np.nan_to_num(values - usual)
        return lift

    @property
    def sets_prices(self) -> bool:
        """Whether it changes any price, or takes anything off sale."""
        return len(self.price) > 1

    def prices(self, opening: Floats) -> Floats:
        """By period and offer, given the opening prices; by offer alone if it sets none."""
        if not self.sets_prices:
            return opening
        own = self.price[np.minimum(np.arange(self._periods), len(self.price) - 1)]
        return np.where(np.isnan(own) | (opening == np.inf), opening, own)

    def _length(self, rows: Sequence[Mapping[str, Any]]) -> int:
        return min(max((int(row["period"]) for row in rows), default=0), self._periods) + 1

    def _table(self, rows: Sequence[Mapping[str, Any]], key: str) -> Floats:
        """A column's values, and NaN where no row has one. A row that names a seller prevails."""
        rows = [row for row in rows if row.get(key) is not None and row["period"] <= self._periods]
        table = np.full((self._length(rows), len(self._offers)), np.nan)
        for row in sorted(rows, key=lambda row: row.get("seller") is not None):
            table[row["period"] - 1, self._named(row)] = row[key]
        return table

    def _named(self, row: Mapping[str, Any]) -> int | list[int]:
        if row.get("seller") is None:
            return self._of_product.get(row["product"], [])
        return self._places.get((row["seller"], row["product"]), [])

    @cached_property
    def _places(self) -> dict[tuple[str, str], int]:
        names = [row.name for row in self._offers.scenario.sellers]
        pairs = zip(self._offers.seller.tolist(), self._offers.names, strict=True)
        return {(names[seller], name): k for k, (seller, name) in enumerate(pairs)}

    @cached_property
    def _of_product(self) -> dict[str, list[int]]:
        offers: dict[str, list[int]] = {}
        for k, name in enumerate(self._offers.names):
            offers.setdefault(name, []).append(k)
        return offers


def check_calendar(offers: BySeller, part: str, rows: Sequence[CalendarRow | PromotionRow]) -> None:
    """Refuse a row of `plan.calendar` or `plan.promotions` that could have no effect."""
    scenario = offers.scenario
    if not rows:
        return
    features = dict.fromkeys(row.feature for row in scenario.effects)
    ranges = {
        row.name: dict.fromkeys(offers.names[offers.of(k)])
        for k, row in enumerate(scenario.sellers)
    }
    anywhere = dict.fromkeys(offers.names)
    for position, row in enumerate(rows):
        path = "plan", part, position
        if row.seller is not None:
            require_known((*path, "seller"), row.seller, ranges, "seller")
        known = anywhere if row.seller is None else ranges[row.seller]
        require_known((*path, "product"), row.product, known, "product in the range")
        if isinstance(row, PromotionRow):
            require_known((*path, "feature"), row.feature, features, "feature in `effects`")
        elif row.price is None and row.available is None:
            raise BadKeyError((*path, "price"), "this row says nothing. Give it or `available`.")
    if scenario.periods * len(offers) > MOST_CELLS:
        problem = f"a calendar allows {MOST_CELLS:,} periods × offers. Use fewer of either."
        raise BadKeyError(("plan", part), problem)

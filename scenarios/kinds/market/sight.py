"""What each segment sees of the market."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ....models.arrays import Floats, Ints
from ...common.columns import column
from .demand_rows import ShockRow, TasteRow
from .offers import Offers


@dataclass(frozen=True)
class Sight:
    """One segment, and the offers of the sellers that it visits. Arrays are for those offers."""

    offers: Offers
    segment: int
    sellers: Sequence[int]
    values: Mapping[int, float]
    """Its rows of `values`, by the product's place."""
    preferences: Mapping[int, float]
    """Its rows of `preferences`, by the seller's place."""
    mean_valuation: Floats
    """By product; -inf for one that has none."""
    tastes: Sequence[TasteRow]
    """Its own rows."""
    shocks: tuple[Sequence[ShockRow], Sequence[ShockRow]]
    """The rows for all segments, and its own."""

    @cached_property
    def seen(self) -> Ints:
        """The places of its offers among all."""
        return _joined(map(self.offers.of, self.sellers))

    @property
    def arrivals(self) -> float:
        """The mean number of its customers in an average period."""
        return float(self.offers.arrivals[self.segment].mean())

    @property
    def names(self) -> list[str]:
        """What each offer is called."""
        return [self.offers.names[offer] for offer in self.seen.tolist()]

    @property
    def value(self) -> Floats:
        """What each offer is worth to it; -inf if that is never considered."""
        offers, first = self.offers, self.offers.first_part
        spans = map(offers.of, self.sellers)
        parts = offers.part[_joined(slice(first[s.start], first[s.stop]) for s in spans)]
        products = offers.listings.product[parts]
        value = self.mean_valuation[products]
        if self.values:
            value = np.array(list(map(self.values.get, products.tolist(), value.tolist())))
        counts = first[self.seen + 1] - first[self.seen]
        return np.asarray(np.add.reduceat(value, counts.cumsum() - counts))

    @property
    def preference(self) -> Floats:
        """What it adds to each offer's worth for the seller's sake."""
        sizes = [own.stop - own.start for own in map(self.offers.of, self.sellers)]
        return np.repeat([self.preferences.get(seller, 0.0) for seller in self.sellers], sizes)

    def of_products(self, key: str, missing: float = np.nan) -> Floats:
        """A column of `products`."""
        return self.offers.of_products(key, missing)[self.seen]


def sights_of(offers: Offers) -> list[Sight]:
    """Each segment's sight. One without rows in `visits` sees all sellers."""
    scenario = offers.scenario
    product = {row.name: k for k, row in enumerate(scenario.products)}
    seller = {row.name: k for k, row in enumerate(scenario.sellers)}
    visits = _by_segment((x.segment, seller[x.seller], None) for x in scenario.visits)
    values = _by_segment((x.segment, product[x.product], x.value) for x in scenario.values)
    likes = _by_segment((x.segment, seller[x.seller], x.value) for x in scenario.preferences)
    worth, everyone = column(scenario.products, "mean_valuation", -np.inf), range(len(seller))
    tastes, shocks = _rows_by_segment(scenario.tastes), _rows_by_segment(scenario.shocks)
    return [
        Sight(
            offers,
            k,
            sorted(visits[name]) or everyone,
            values[name],
            likes[name],
            worth,
            tastes[name],
            (shocks[None], shocks[name]),
        )
        for k, name in enumerate(row.name for row in scenario.segments)
    ]


def _by_segment(rows: Iterable[tuple[str, int, Any]]) -> Mapping[str, dict[int, Any]]:
    grouped: dict[str, dict[int, Any]] = defaultdict(dict)
    for segment, place, value in rows:
        grouped[segment][place] = value
    return grouped


def _rows_by_segment(rows: Iterable[Any]) -> Mapping[str | None, list[Any]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.segment].append(row)
    return grouped


def _joined(spans: Iterable[slice]) -> Ints:
    return np.concatenate([np.arange(span.start, span.stop) for span in spans])

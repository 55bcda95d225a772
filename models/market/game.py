"""Price competition among sellers, and each seller's ways to answer the others."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..assortment.rules import RetailRules
from ..catchments import catchments
from ..logit import log_sum
from ..product_line import objectives
from ..product_line.line import Line
from ..product_line.optimal import Limits, best_line
from ..product_line.shelf import rules_of
from ..vertical_assortment import planners
from ..vertical_assortment.ladder import Ladder
from .best_response import LogitResponder, Responder
from .demand import LogitDemand, QualityDemand, SegmentDemand
from .duopoly import Duopoly, DuopolyResponder, duopolies_of
from .mixed_logit import MixedLogit, joined
from .nested_demand import NestedLogitDemand
from .nested_response import NestedResponder

_Demand = TypeVar("_Demand", LogitDemand, QualityDemand)

TOLERANCE = 1e-11


@dataclass(frozen=True)
class PriceGame:
    """All sellers' offers side by side, one array entry each, and those who shop among them."""

    segments: Sequence[SegmentDemand]
    sight: Sequence[Ints]
    """By segment: the offers that it sees, in order. The segment's own arrays are for these."""
    seller: Ints
    firm: Ints
    """Offers with the same number are priced for their joint profit."""
    cost: Floats
    overage: Floats
    """What a unit left over in a period loses; NaN for an offer that is supplied on demand."""
    shortage_cost: Floats
    fixed_cost: Floats
    list_price: Floats
    """NaN where the price is free."""
    rules: RetailRules
    objective: objectives.Objective
    """How a stocked offer's demand turns into profit."""

    @property
    def min_price(self) -> Floats:
        """The lowest that a free price may be."""
        return self.rules.min_price

    @property
    def max_price(self) -> Floats:
        """The highest that a free price may be; infinite where there is no bound."""
        return self.rules.max_price

    @cached_property
    def duopolies(self) -> list[Duopoly]:
        """The games of a store and an e-tailer, if that is all that the market is."""
        is_whole = len(self.sight) == 1 and len(self.sight[0]) == len(self.cost)
        if not is_whole or len(np.unique(self.firm)) != 2:
            return []
        return duopolies_of(self.segments, self.seller, self.cost)

    def demand(self, price: Floats) -> Floats:
        """The mean number who ask for each offer in an average period."""
        demand = np.zeros(len(price))
        for each, seen in zip(self.segments, self.sight, strict=True):
            demand[seen] += each.arrivals * each.shares(price[seen])
        return demand

    def types(self, listed: Bools) -> MixedLogit:
        """All segments as one mixed logit."""
        pairs = zip(self.segments, self.sight, strict=True)
        parts = [(each.types(listed[seen]), seen) for each, seen in pairs]
        return joined([part._replace(offer=seen[part.offer]) for part, seen in parts])

    def types_near(self, price: Floats) -> MixedLogit:
        """The same, for use at these prices, where any nested logit's stand-in is right."""
        pairs = zip(self.segments, self.sight, strict=True)
        return replace(self, segments=[_near(each, price[seen]) for each, seen in pairs]).types(
            price < np.inf
        )

    def around(self, seller: int) -> "Subgame":
        """All that bears on a seller: the segments that see it, and whatever else they see."""
        if seller not in self._subgames:
            segments = [k for k, sellers in enumerate(self._sellers_seen) if seller in sellers]
            self._subgames[seller] = self._part(segments, np.flatnonzero(self.seller == seller))
        return self._subgames[seller]

    def apart(self) -> list["Subgame"]:
        """The games of the market's catchments, which share no customers."""
        parts = catchments([sorted(s) for s in self._sellers_seen])
        if not self.rules.has_zones:
            return [self._part(each) for each in parts]
        sellers = (list(set().union(*(self._sellers_seen[k] for k in each))) for each in parts)
        offers = (np.flatnonzero(np.isin(self.seller, each)) for each in sellers)
        return list(map(self._part, parts, offers))

    @cached_property
    def by_zone(self) -> "PriceGame":
        """The game in which the sellers of a price zone are one."""
        return replace(self, seller=self.rules.zone) if self.rules.has_zones else self

    def responder(self, seller: int, listed: Bools, tolerance: float) -> Responder:
        """How a seller answers its rivals, for its firm's profit, when these offers are on sale."""
        own = self.seller == seller
        free = own & listed & np.isnan(self.list_price)
        if self.duopolies:
            return DuopolyResponder(self.duopolies, free, self.min_price, self.max_price)
        ours = self.firm == self.firm[own][0]
        bounds = self.min_price, self.max_price
        if nested := self._nested:
            return NestedResponder(nested, self._not_nested(listed), self.cost, ours, free, *bounds)
        return LogitResponder(self.types(listed), self.cost, ours, free, tolerance, *bounds)

    def logit_optimum(self, seller: int, price: Floats, limits: Limits) -> Floats:
        """The seller's best product line, with its rivals' offers as part of the outside option."""
        (segment, seen), own = self._largest(LogitDemand), self.seller == seller
        value = _spread(segment.value, seen, len(price), -np.inf)
        rivals = np.append((value - price)[~own], segment.no_purchase_utility)
        elsewhere = segment.noise_scale * log_sum(rivals / segment.noise_scale)
        offers = np.flatnonzero(own & (value > -np.inf) & (self.list_price != np.inf))
        price = np.where(own, np.inf, price)
        if not len(offers):
            return price
        line = Line(
            self._arrivals,
            segment.noise_scale,
            value - elsewhere,
            self.cost,
            self.cost - np.nan_to_num(self.overage, nan=1.0),
            self.shortage_cost,
            self.fixed_cost,
            self.list_price,
        ).only(offers)
        on_demand = np.isnan(self.overage[offers[0]])
        objective = objectives.Riskless() if on_demand else self.objective
        shelves = np.unique(self.rules.shelf[offers], return_index=True)[1]
        most = int(min(self.rules.max_products[offers[shelves]].sum(), len(line)))
        best = best_line(line, rules_of(objective), most, limits).choice
        price[offers[best.listed]] = best.price
        return price

    def quality_optimum(self, seller: int, price: Floats, limits: Limits) -> Floats:
        """The seller's best quality ladder, as if it had no rivals and never ran out."""
        (segment, seen), own = self._largest(QualityDemand), self.seller == seller
        quality = _spread(segment.quality, seen, len(price), 0.0)
        offers = np.flatnonzero(own & (quality > 0) & (self.list_price != np.inf))
        given = None if np.isnan(self.list_price[offers]).any() else self.list_price
        ladder = Ladder(
            segment.valuation, self._arrivals, quality, self.cost, self.fixed_cost, given
        )
        price = np.where(own, np.inf, price)
        if len(offers):
            price[offers] = planners.optimal(ladder.only(offers))
        return price

    @property
    def _arrivals(self) -> float:
        return sum(each.arrivals for each in self.segments)

    def _largest(self, rule: type[_Demand]) -> tuple[_Demand, Ints]:
        pairs = zip(self.segments, self.sight, strict=True)
        alike = [(each, seen) for each, seen in pairs if isinstance(each, rule)]
        return max(alike, key=lambda pair: pair[0].arrivals)

    @property
    def _nested(self) -> list[tuple[NestedLogitDemand, Ints]]:
        pairs = zip(self.segments, self.sight, strict=True)
        return [(each, seen) for each, seen in pairs if isinstance(each, NestedLogitDemand)]

    def _not_nested(self, listed: Bools) -> MixedLogit | None:
        rest = [k for k, x in enumerate(self.segments) if not isinstance(x, NestedLogitDemand)]
        segments, sight = [self.segments[k] for k in rest], [self.sight[k] for k in rest]
        return replace(self, segments=segments, sight=sight).types(listed) if rest else None

    @cached_property
    def _sellers_seen(self) -> list[set[int]]:
        return [set(np.unique(self.seller[seen]).tolist()) for seen in self.sight]

    @cached_property
    def _subgames(self) -> dict[int, "Subgame"]:
        return {}

    def _part(self, segments: Sequence[int], *more: Ints) -> "Subgame":
        if len(segments) == len(self.segments) and max(map(len, self.sight)) == len(self.cost):
            return Subgame(self, np.arange(len(self.cost)), segments)
        offers = np.unique(np.concatenate([*(self.sight[k] for k in segments), *more]))
        values = ((field.name, getattr(self, field.name)) for field in fields(self))
        by_offer: dict[str, Any] = {k: v[offers] for k, v in values if isinstance(v, np.ndarray)}
        by_offer["rules"] = self.rules.only(offers)
        sight = [offers.searchsorted(self.sight[k]) for k in segments]
        game = replace(self, segments=[self.segments[k] for k in segments], sight=sight, **by_offer)
        return Subgame(game, offers, segments)


class Subgame(NamedTuple):
    """Part of a game, with the places that its offers and segments have in the whole."""

    game: PriceGame
    offers: Ints
    segments: Sequence[int]


def _near(segment: SegmentDemand, price: Floats) -> SegmentDemand:
    return replace(segment, near=price) if isinstance(segment, NestedLogitDemand) else segment


def _spread(values: Floats, places: Ints, count: int, otherwise: float) -> Floats:
    spread = np.full(count, otherwise)
    spread[places] = values
    return spread

"""A user's customer rule, which runs on the `agents` engine."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...sim.arrays import Floats
from ...sim.streams import Streams
from ..customers.crowd import Crowd
from ..customers.rule import Customer
from ..customers.shelves import NOTHING, Shelves, ask_for, in_stock, settle_for
from ..errors import PluginError
from ..policies.policy import NOT_ON_SALE
from .calling import call, name_of


@dataclass(frozen=True, eq=False)
class PostedOffer:
    """An offer as a customer sees it.

    Attributes:
        name: The product's name.
        seller: Who sells it.
        price: What it costs her.
        features: What else the scenario says of it, such as `mean_valuation` or `quality`.
    """

    name: str
    seller: str
    price: float
    features: Mapping[str, Any]


class _Posted(NamedTuple):
    products: tuple[str, ...]
    on_sale: list[dict[PostedOffer, int]]
    """For each replication, what is on sale and its place on the shelves."""


class PythonRule:
    """Asks a user's `draw` and `choose` methods, in place of a crowd's own rule."""

    def __init__(self, rule: object, crowd: Crowd) -> None:
        self.tallies = tuple(crowd.tallies)
        self.substitution = any(each.substitution for each in crowd.rules)
        self._offers = crowd.offers
        names = [seller.name for seller in crowd.sellers]
        self._visited = [{names[k] for k in s.sellers or range(len(names))} for s in crowd.segments]
        self._copies: list[Any] = [call(copy.deepcopy, rule) for _ in range(crowd.market.rows)]

    def tastes(self, prices: Floats, streams: Streams, period: int) -> _Posted:
        """This period's offers."""
        on_sale = [
            {
                PostedOffer(offer.name, seller, row[place], offer.features): place
                for place, (seller, offer) in enumerate(self._offers)
                if row[place] < NOT_ON_SALE
            }
            for row in prices.tolist()
        ]
        return _Posted(tuple(dict.fromkeys(offer.name for _, offer in self._offers)), on_sale)

    def visit(self, offers: _Posted, customer: Customer, shelves: Shelves) -> None:
        """One customer's visit."""
        rule, on_sale = self._copies[customer.row], offers.on_sale[customer.row]
        values = call(rule.draw, np.random.default_rng(customer.key % 2**64), offers.products)

        def choose(among: Sequence[PostedOffer]) -> int:
            choice = call(rule.choose, values, list(among)) if among else None
            if choice is None:
                return NOTHING
            if not any(choice is offer for offer in among):
                remedy = "return one of the offers that it was given, or None"
                raise PluginError(f"{name_of(rule.choose)} returned {choice!r}; {remedy}")
            return on_sale[choice]

        seen = [offer for offer in on_sale if offer.seller in self._visited[customer.segment]]
        wanted = choose(seen)
        if not ask_for(shelves, wanted) and self.substitution:
            left = [offer for offer in seen if in_stock(shelves, on_sale[offer])]
            settle_for(shelves, wanted, choose(left))

"""Segments whose `choice` is `nested-logit`."""

import math
from typing import Annotated

import numpy as np
from pydantic import Field

from .....agents.customers.rules.nested_logit import NestedLogit
from .....models.arrays import Bools, Floats, Ints
from .....models.market.demand import SegmentDemand
from .....models.market.nested_demand import NestedLogitDemand
from .....models.nested_logit.shocks import Shock, Shocks
from .....models.nested_logit.utility import NestedUtility
from ....errors import BadKeyError, shown
from ....keys import NonNegative, Number, Probability
from ..sight import Sight
from .base import SegmentForecast, SubstitutingChoice


class NestedLogitSegment(SubstitutingChoice):
    """The nested logit, with utility in the logarithm of price, features and shocks."""

    name = "nested-logit"
    ignored_tables = ("values",)
    own_tables = ("tastes", "effects", "shocks")

    nest_coefficient: Annotated[Probability, Field(ge=0.01)] = 1.0
    """Nested logit: from near 0, if a nest's products are nearly alike, to 1 as in a logit."""
    responsiveness: Annotated[NonNegative, Field(le=100)] = 1.0
    """Nested logit: a factor on its price sensitivities and on the effects of features."""
    no_purchase_utility: Number = 0.0
    """Logit and nested logit: what the outside option, buying nothing, is worth."""

    def seconds_per_customer(self, offers: int) -> float:
        return 8e-8 + 4e-9 * math.sqrt(offers)

    def check(self, sight: Sight, free: Bools) -> None:
        own, names = self._utility(sight), sight.names
        if not (is_considered := own.appeal > -np.inf).any():
            remedy = "Give the products an `appeal`, or add `tastes`."
            raise BadKeyError("name", f"no product on offer appeals to it. {remedy}")
        if (lacking := is_considered & np.isnan(_taste(sight, "price_sensitivity"))).any():
            problem = f"{shown(names[lacking.argmax()])} has no `price_sensitivity`."
            raise BadKeyError("name", f"{problem} Give one in `products` or `tastes`.")
        listings = sight.offers.listings
        highest = sight.offers.total(listings.own("max_price", listings.of_products("max_price")))
        is_captive = own.nest_coefficient * own.price_sensitivity <= 1
        if (endless := is_considered & free & is_captive & np.isnan(highest[sight.seen])).any():
            raise BadKeyError(
                "name",
                f"no price of {shown(names[endless.argmax()])} would be too high, as its "
                "price_sensitivity × nest_coefficient is 1 or less. Give it a `price` or a "
                "`max_price`.",
            )

    def demand(self, sight: Sight) -> NestedLogitDemand:
        return NestedLogitDemand(self._utility(sight), sight.offers.arrivals[sight.segment])

    def forecast(self, sight: Sight, demand: SegmentDemand, price: Floats) -> SegmentForecast:
        assert isinstance(demand, NestedLogitDemand)
        mean, log_variance = demand.moments(price)
        return SegmentForecast(mean, np.expm1(np.minimum(log_variance, 20.0)))

    def rule(self, sight: Sight) -> NestedLogit:
        name = sight.offers.scenario.segments[sight.segment].name
        return NestedLogit(
            self._utility(sight), sight.seen, _products(sight), name, self.substitution
        )

    def _utility(self, sight: Sight) -> NestedUtility:
        products, calendar = sight.offers.scenario.products, sight.offers.calendar
        nests = [products[k].nest or "" for k in _products(sight).tolist()]
        return NestedUtility(
            np.nan_to_num(_taste(sight, "appeal"), nan=-np.inf) + sight.preference,
            self.responsiveness * np.nan_to_num(_taste(sight, "price_sensitivity")),
            np.nan_to_num(_taste(sight, "usual_price"), nan=1.0),
            np.unique(nests, return_inverse=True)[1],
            self.nest_coefficient,
            self.no_purchase_utility,
            Shocks(
                *(
                    _shock(sight, on, local)
                    for on in ("category", "product")
                    for local in (False, True)
                )
            ),
            self.responsiveness * calendar.promotion[:, sight.seen],
            calendar.available[:, sight.seen],
        )


def _products(sight: Sight) -> Ints:
    """By offer: the place of its product."""
    offers = sight.offers
    return offers.listings.product[offers.part[offers.first_part[sight.seen]]]


def _taste(sight: Sight, key: str) -> Floats:
    """A column of `tastes`, and that of `products` where it says nothing."""
    own = {row.product: getattr(row, key) for row in sight.tastes}
    values = np.array([own.get(name) for name in sight.names], dtype=np.float64)
    return np.where(np.isnan(values), sight.of_products(key), values)


def _shock(sight: Sight, on: str, local: bool) -> Shock:
    """By offer, from the row that names the most of its segment and its product."""
    general, own = (
        {row.product: row for row in rows if (row.on, row.local) == (on, local)}
        for rows in sight.shocks
    )
    default = own.get(None) or general.get(None)
    rows = [own.get(name) or general.get(name) or default for name in sight.names]
    return Shock(*(np.array([getattr(row, key, 0.0) for row in rows]) for key in Shock._fields))

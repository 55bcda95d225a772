"""The rows of a `market` scenario's tables."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ....models.distributions import Constant
from ...distributions import AnyDistribution, NonNegativeDistribution, ShareDistribution
from ...errors import BadKeyError
from ...keys import (
    ArrivalProcess,
    Name,
    NonNegative,
    Number,
    Positive,
    PositiveWhole,
    Probability,
    Row,
    Whole,
)
from ...plugins import PythonClass

MOST_PERIODS = 10_000
_LEAST_GOOD_SHARE = 1e-3

Choice = Literal["logit", "quality", "reservation", "channel"]

_KEYS_OF: dict[Choice, set[str]] = {
    "logit": {"noise_scale", "no_purchase_utility", "at_empty_shelf"},
    "quality": {"valuation", "taste_noise", "at_empty_shelf"},
    "reservation": {"taste_noise", "at_empty_shelf"},
    "channel": {
        "fit_probability",
        "store_visit_cost",
        "online_order_cost",
        "informed_share",
        "choice_noise",
    },
}
_NEEDED_BY: dict[Choice, str] = {"quality": "valuation", "channel": "online_order_cost"}


class Product(Row):
    """One product."""

    name: Name
    """What the product is called."""
    cost: NonNegative
    """What a seller pays for a unit."""
    mean_valuation: Number | None = None
    """What a unit is worth to logit, reservation and channel shoppers, unless `values` says."""
    quality: Positive | None = None
    """How good it is, to shoppers who pay for quality."""
    price: NonNegative | None = None
    """Its list price; without one each seller's planner chooses."""
    salvage: Number = 0.0
    """What a unit earns that is left after the last period."""
    shortage_cost: NonNegative = 0.0
    """The cost of each lost sale."""
    fixed_cost: NonNegative = 0.0
    """What a seller pays for each period in which it is on sale."""
    supplier: Name | None = None
    """Who makes it; without one it comes at once and in full."""
    weight: Positive = 1.0
    """What a unit weighs, for freight and for the fleet."""


class Seller(Row):
    """A store or an e-tailer, and its policies."""

    name: Name
    """What the seller is called."""
    channel: Literal["store", "online"] = "store"
    """Whether channel shoppers go there or order from it."""
    pricing: Literal["optimal", "fixed", "logit", "quality", "best-response", "follow-supply"] = (
        "optimal"
    )
    """How it chooses its range and prices."""
    ordering: Literal["order-up-to", "fixed", "on-demand"] = "order-up-to"
    """How it orders. `on-demand` holds no stock, and buys each unit as it is sold."""
    policy: PythonClass | None = None
    """Your own class, as FILE.py:CLASS. Its `prices` and `orders` methods replace the two above."""
    holding_cost: NonNegative = 0.0
    """Paid for each unit on hand at the end of a period."""
    safety_stock: Annotated[NonNegative, Field(le=MOST_PERIODS)] = 0.0
    """The periods of mean demand that it adds to each order-up-to level."""
    order_every: Annotated[PositiveWhole, Field(le=MOST_PERIODS)] = 1
    """The periods from one of its orders to the next."""


class Listing(Row):
    """A product that a seller can carry, and that seller's own numbers for it."""

    identity = ("seller", "product")

    seller: Name
    """The seller's name."""
    product: Name
    """The product's name."""
    cost: NonNegative | None = None
    """In place of the product's."""
    price: NonNegative | None = None
    """In place of the product's."""
    holding_cost: NonNegative | None = None
    """In place of the seller's."""
    stock: Whole | None = None
    """The units on hand at the start; by default, enough to last until orders come."""


class Segment(Row):
    """A stream of customers who choose by one rule."""

    name: Name
    """What the segment is called."""
    arrivals: Positive
    """The mean number of customers in a period, before the season."""
    arrival_process: ArrivalProcess = "poisson"
    """Whether their number is Poisson, or exactly the mean."""
    choice: Choice = "logit"
    """The rule by which they choose."""
    at_empty_shelf: Literal["leave", "other-product", "rival", "next-best"] = "leave"
    """Where they turn: nowhere, to that seller's other products, to its rivals, or anywhere."""
    noise_scale: Positive = 1.0
    """Logit: the scale, in money, of a Gumbel term for each offer."""
    no_purchase_utility: Number = 0.0
    """Logit: what buying nothing is worth."""
    valuation: AnyDistribution | None = None
    """Quality: what one unit of quality is worth to a customer, as a distribution."""
    taste_noise: NonNegative = 0.0
    """Quality and reservation: the sd, in money, of a normal term for each offer."""
    fit_probability: Annotated[Probability, Field(ge=1e-6)] = 1.0
    """Channel: the chance that a customer likes a product once she has tried it."""
    store_visit_cost: NonNegative = 0.0
    """Channel: the bother of one trip to a store, in money."""
    online_order_cost: NonNegativeDistribution | None = None
    """Channel: the bother of one online order, in money, as a distribution."""
    informed_share: Probability = 0.0
    """Channel: the share who know beforehand whether they like the product."""
    choice_noise: NonNegative = 0.0
    """Channel: the scale, in money, of a Gumbel term for each route."""

    @model_validator(mode="after")
    def _check_rule(self) -> Self:
        for choice, keys in _KEYS_OF.items():
            for key in sorted(keys - _KEYS_OF[self.choice]):
                if getattr(self, key) != type(self).model_fields[key].default:
                    problem = f"{self.choice} shoppers have no such key."
                    raise BadKeyError(key, f"{problem} Remove it, or set choice = '{choice}'.")
        if (needed := _NEEDED_BY.get(self.choice)) and getattr(self, needed) is None:
            raise BadKeyError(
                needed, f"this key is missing. Add it: {self.choice} shoppers need it."
            )
        return self


class Value(Row):
    """What a product is worth to one segment."""

    identity = ("segment", "product")

    segment: Name
    """The segment's name."""
    product: Name
    """The product's name."""
    value: Number
    """In place of the product's `mean_valuation`."""


class Preference(Row):
    """How much a segment likes a seller."""

    identity = ("segment", "seller")

    segment: Name
    """The segment's name."""
    seller: Name
    """The seller's name."""
    value: Number
    """Added, in money, to what each of that seller's offers is worth."""


class SeasonRow(Row):
    """How busy one period is."""

    identity = ("period", "segment")

    period: PositiveWhole
    """The period, counted from 1."""
    factor: Annotated[NonNegative, Field(le=1_000)]
    """Multiplies the arrivals."""
    segment: Name | None = None
    """The segment that it applies to; without one, all that have no row of their own."""


class Supplier(Row):
    """One supplier, and its freight."""

    name: Name
    """What the supplier is called."""
    capacity: NonNegative | None = None
    """The most units that it accepts orders for in a period, from all sellers together."""
    lead_time: Annotated[Whole, Field(le=MOST_PERIODS)] = 0
    """The periods from an order until it is at the seller's, or ready for the fleet."""
    good_share: Annotated[ShareDistribution, Field(alias="yield")] = Constant(1.0)
    """The share of an order that is fit to sell, as a distribution. Only that is paid for."""
    fixed_cost: NonNegative = 0.0
    """Paid for each order that it fills."""
    truck_capacity: Positive | None = None
    """The weight that one of its own trucks carries."""
    truck_cost: Positive | None = None
    """The price of such a truck."""
    ltl_rate: NonNegative | None = None
    """The price of a unit of weight that goes as less than a truckload."""

    @model_validator(mode="after")
    def _check_terms(self) -> Self:
        if (self.truck_capacity is None) != (self.truck_cost is None):
            missing = "truck_cost" if self.truck_cost is None else "truck_capacity"
            raise BadKeyError(missing, "trucks need a capacity and a cost. Give both, or neither.")
        if self.good_share.expectation < _LEAST_GOOD_SHARE:
            problem = f"next to nothing would come. Use a mean of {_LEAST_GOOD_SHARE} or more."
            raise BadKeyError("yield", problem)
        return self


class Discount(Row):
    """One tier of an all-units quantity discount."""

    identity = ("product", "min_quantity")

    product: Name
    """The product's name."""
    min_quantity: PositiveWhole
    """The least order that gets the discount."""
    cost: NonNegative
    """What every unit of such an order costs."""


class Lane(Row):
    """A supplier and a seller between which the fleet carries the goods."""

    identity = ("supplier", "seller")

    supplier: Name
    """The supplier's name."""
    seller: Name
    """The seller's name."""
    travel_time: Annotated[Positive, Field(le=100)]
    """The periods that a vehicle takes one way, such as 0.2."""

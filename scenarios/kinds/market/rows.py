"""The rows of a `market` scenario's tables."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ....models.distributions import Constant
from ...common.rules.keys import ProductRuleKeys, RangeLimitKeys
from ...distributions import ShareDistribution
from ...errors import BadKeyError
from ...keys import (
    ArrivalProcess,
    Name,
    NonNegative,
    Number,
    Positive,
    PositiveWhole,
    Row,
    Whole,
)
from ...plugins import PythonClass
from .demand_rows import Utility

MOST_PERIODS = 10_000
_LEAST_GOOD_SHARE = 1e-3


class MarketProduct(ProductRuleKeys, Row):
    """One product."""

    name: Name
    """What the product is called."""
    cost: NonNegative
    """What a seller pays for a unit."""
    mean_valuation: Number | None = None
    """What a unit is worth to logit, reservation and channel customers, unless `values` says."""
    quality: Positive | None = None
    """How good it is, to customers who pay for quality."""
    appeal: Utility | None = None
    """Its utility to nested-logit customers at its usual price, unless `tastes` says."""
    price_sensitivity: Utility | None = None
    """What that utility loses for each unit of the logarithm of price."""
    usual_price: Positive | None = None
    """The price at which `appeal` holds; 1 by default."""
    nest: Name | None = None
    """Products of one nest are closer substitutes. Those without one form a nest together."""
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
    case_size: PositiveWhole = 1
    """Orders come in whole cases of so many units."""
    shelf_life: PositiveWhole | None = None
    """The periods in which a unit can be sold, counting that of its arrival."""
    waste_cost: NonNegative = 0.0
    """Paid for each unit that is thrown away, beyond what it cost."""


class SellerRow(RangeLimitKeys, Row):
    """A store or an e-tailer, and its policies."""

    name: Name
    """What the seller is called."""
    firm: Name | None = None
    """Sellers of one firm plan for their joint profit, which is reported as `profit.FIRM`."""
    price_zone: Name | None = None
    """Sellers in one zone post the same prices."""
    channel: Literal["store", "online"] = "store"
    """Whether channel customers go there or order from it."""
    pricing: str = "optimal"
    """How it chooses its range and prices."""
    ordering: str = "optimal"
    """How it orders."""
    policy: PythonClass | None = None
    """Your own class, as FILE.py:CLASS. Its `prices` and `orders` methods replace the two above."""
    holding_cost: NonNegative = 0.0
    """Paid for each unit on hand at the end of a period."""
    safety_stock: Annotated[NonNegative, Field(le=MOST_PERIODS)] = 0.0
    """The periods of mean demand that it adds to each order-up-to level."""
    order_every: Annotated[PositiveWhole, Field(le=MOST_PERIODS)] = 1
    """Its review period: the periods from one of its orders to the next."""
    min_fill_rate: Annotated[NonNegative, Field(lt=1)] | None = None
    """The least share of first choices that its ordering is planned to serve."""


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
    min_price: NonNegative | None = None
    """In place of the product's."""
    max_price: NonNegative | None = None
    """In place of the product's."""
    current_price: Positive | None = None
    """In place of the product's."""
    holding_cost: NonNegative | None = None
    """In place of the seller's."""
    stock: Whole | None = None
    """The units on hand at the start; by default, enough to last until orders come."""


class MarketSegmentRow(Row):
    """A stream of customers who choose by one rule."""

    name: Name
    """What the segment is called."""
    arrivals: Positive
    """The mean number of customers in a period, before the season."""
    arrival_process: ArrivalProcess = "poisson"
    """Whether their number is Poisson, or exactly the mean."""
    choice: str = "logit"
    """The rule by which they choose."""
    arrivals_cv: Annotated[NonNegative, Field(le=10)] = 0.0
    """The sd of a gamma draw with mean 1 that multiplies a period's arrivals. Sellers know it."""
    takes: Literal["oldest", "freshest"] = "oldest"
    """Which unit they take from a shelf, where products have a shelf life."""


class ProductValue(Row):
    """What a product is worth to one segment."""

    identity = ("segment", "product")

    segment: Name
    """The segment's name."""
    product: Name
    """The product's name."""
    value: Number
    """In place of the product's `mean_valuation`."""


class SellerPreference(Row):
    """How much a segment likes a seller."""

    identity = ("segment", "seller")

    segment: Name
    """The segment's name."""
    seller: Name
    """The seller's name."""
    value: Number
    """Added, in money, to what each of that seller's offers is worth."""


class SellerVisit(Row):
    """A seller that a segment sees."""

    identity = ("segment", "seller")

    segment: Name
    """The segment's name."""
    seller: Name
    """The seller's name."""


class SeasonRow(Row):
    """How busy one period is."""

    identity = ("period", "segment")

    period: PositiveWhole
    """The period, counted from 1."""
    factor: Annotated[NonNegative, Field(le=1_000)]
    """Multiplies the arrivals."""
    segment: Name | None = None
    """The segment that it applies to; without one, all that have no row of their own."""


class MarketSupplier(Row):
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
    min_order: NonNegative = 0.0
    """The least value of an order, at the list cost. It refuses a smaller one."""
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


class MarketDiscount(Row):
    """One tier of an all-units quantity discount."""

    identity = ("product", "min_quantity")

    product: Name
    """The product's name."""
    min_quantity: PositiveWhole
    """The least order that gets the discount."""
    cost: NonNegative
    """What every unit of such an order costs."""


class MarketLane(Row):
    """A supplier and a seller between which the fleet carries the goods."""

    identity = ("supplier", "seller")

    supplier: Name
    """The supplier's name."""
    seller: Name
    """The seller's name."""
    travel_time: Annotated[Positive, Field(le=100)]
    """The periods that a vehicle takes one way, such as 0.2."""

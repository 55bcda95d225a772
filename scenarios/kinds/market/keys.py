"""The keys of a `market` scenario."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ....models.distributions import Constant
from ...distributions import AnyDistribution, NonNegativeDistribution, ShareDistribution
from ...keys import (
    Keys,
    Name,
    NonNegative,
    Planning,
    Positive,
    PositiveWhole,
    Probability,
    Rows,
    SomeRows,
)
from ...scenario import Scenario
from .rows import (
    MOST_PERIODS,
    Discount,
    Lane,
    Listing,
    Preference,
    Product,
    SeasonRow,
    Segment,
    Seller,
    Supplier,
    Value,
)

BySellerAndProduct = dict[Name, dict[Name, NonNegative]]


class Fleet(Keys):
    """The like vehicles that drive the `lanes`."""

    count: Annotated[PositiveWhole, Field(le=200)]
    """How many there are."""
    capacity: Positive | None = None
    """The weight that one carries; without it, any order fits."""
    travel_cost: NonNegative = 0.0
    """The cost of a period of planned driving, loaded or empty."""
    fixed_cost: NonNegative = 0.0
    """The cost of a vehicle for a period."""


class MarketPlanning(Planning):
    """What only the planners use."""

    safety_stock: Annotated[NonNegative, Field(le=MOST_PERIODS)] = 0.0
    """The periods of mean demand that all sellers add to their own `safety_stock`."""


class MarketWorld(Keys):
    """Frictions that only the simulation has."""

    demand_factor: NonNegativeDistribution = Constant(1.0)
    """Drawn once a period, it multiplies the arrivals of every segment."""
    supply_factor: ShareDistribution = Constant(1.0)
    """Drawn for each supplier and period: the share of its orders that it makes at all."""
    spoilage_probability: Annotated[Probability, Field(lt=1)] = 0.0
    """The chance, in each period, that a unit on hand is found unsaleable."""
    travel_delay: AnyDistribution = Constant(0.0)
    """Periods added to each loaded and each empty leg. A negative draw adds none."""
    breakdown_rate: Annotated[NonNegative, Field(le=100)] = 0.0
    """The mean number of breakdowns in a period of planned driving."""
    repair_time: NonNegativeDistribution = Constant(1.0)
    """The periods that a breakdown lasts."""

    @property
    def can_delay(self) -> bool:
        """Whether a vehicle can take longer than planned."""
        return self.travel_delay.support[1] > 0 or self.breakdown_rate > 0


class MarketPlan(Keys):
    """The user's own plan, by seller and then by product. What it leaves out is planned."""

    price: BySellerAndProduct = Field(default_factory=dict)
    """The opening prices. A seller that is named here lists only these products."""
    stock: BySellerAndProduct = Field(default_factory=dict)
    """The order-up-to levels, at an average time of the season."""
    order: BySellerAndProduct = Field(default_factory=dict)
    """The units of each order, for sellers whose `ordering` is fixed."""


class MarketScenario(Scenario):
    """Customers, rival sellers, suppliers and vehicles, over many periods."""

    periods: Annotated[PositiveWhole, Field(le=MOST_PERIODS)] = 1
    """The length of the horizon."""
    products: SomeRows[Product]
    """What can be sold, each with a name and a cost."""
    sellers: SomeRows[Seller]
    """The stores and e-tailers, each with a name."""
    segments: SomeRows[Segment]
    """The customers, each segment with a name and its arrivals."""
    ranges: Rows[Listing] = ()
    """What each seller can carry. One that has no row here can carry everything."""
    values: Rows[Value] = ()
    """What products are worth to particular segments."""
    preferences: Rows[Preference] = ()
    """How much segments like sellers."""
    season: Rows[SeasonRow] = ()
    """Periods that are busier or quieter than usual."""
    suppliers: Rows[Supplier] = ()
    """Who makes the products."""
    discounts: Rows[Discount] = ()
    """Lower costs for large orders."""
    lanes: Rows[Lane] = ()
    """Where the fleet drives."""
    fleet: Fleet | None = None
    """The vehicles for the `lanes`."""
    planning: MarketPlanning = MarketPlanning()
    world: MarketWorld = MarketWorld()
    plan: MarketPlan | None = None

    def listings(self) -> list[Listing]:
        """Each seller's range in turn, in the order of `products`."""
        given = {(row.seller, row.product): row for row in self.ranges}
        narrow = {row.seller for row in self.ranges}
        return [
            given.get((seller.name, product.name))
            or Listing.model_construct(seller=seller.name, product=product.name)
            for seller in self.sellers
            for product in self.products
            if seller.name not in narrow or (seller.name, product.name) in given
        ]

    @model_validator(mode="after")
    def _check_tables(self) -> Self:
        from .checks import check

        check(self)
        return self

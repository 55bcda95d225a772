"""The keys of a `random-yield` scenario."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ....models.linear_demand import LinearDemand
from ...common.customers import (
    LinearCustomers,
    MarketSize,
    PriceSensitivity,
    require_countable,
)
from ...distributions import ShareDistribution
from ...errors import BadKeyError
from ...keys import Correlation, Keys, NonNegative, Number, Planning, Positive
from ...scenario import Scenario

RuleName = Literal["postponed", "revenue-price"]


class YieldProduct(Keys):
    """What the product costs."""

    cost: Positive
    """What each unit that is paid for costs."""
    salvage: Number = 0.0
    """What a good unit left over earns; negative if it costs money to dispose of."""
    shortage_cost: NonNegative = 0.0
    """The cost of each customer turned away."""
    price: NonNegative | None = None
    """Fixes the price under every policy."""


class Supply(Keys):
    """What comes of an order."""

    good_share: ShareDistribution = Field(alias="yield")
    """The share of an order that arrives fit to sell."""
    pay_for: Literal["good", "ordered"] = "good"
    """Which units are paid for."""

    @model_validator(mode="after")
    def _check_yield(self) -> Self:
        if not self.good_share.expectation >= 1e-9:
            raise BadKeyError("yield", "nothing would ever arrive. Use one with a mean above 0.")
        return self


class YieldCustomers(LinearCustomers):
    """How many want the product."""

    arrivals: MarketSize
    """The customers at a price of 0, before the error."""
    price_sensitivity: Annotated[PriceSensitivity, Field(gt=0)]
    """The customers lost for each unit of price."""

    @property
    def demand(self) -> LinearDemand:
        """These keys as the planner takes them."""
        return LinearDemand(self.arrivals, self.price_sensitivity, self.demand_error)

    @model_validator(mode="after")
    def _check_error(self) -> Self:
        require_countable(("demand_error",), self.demand)
        return self


class YieldPlanning(Planning):
    """What only the planner uses."""

    pricing: Literal["simultaneous", "postponed"] = "simultaneous"
    """Whether `optimal` sets the price with the order, or once the delivery has been inspected."""
    min_price: NonNegative = 0.0
    """The lowest price."""
    max_price: NonNegative | None = None
    """The highest price; without it, the one that turns everybody away."""
    max_order: NonNegative | None = None
    """The largest order."""


class YieldWorld(Keys):
    """Frictions that only the simulation has."""

    independent_defects: bool = False
    """The yield is each unit's own chance of being good."""
    price_step: NonNegative = 0.0
    """The posted price goes to the nearest multiple of this, unless it is 0."""
    yield_demand_correlation: Correlation = 0.0
    """How far a good yield goes with a high demand."""


class YieldPlan(Keys):
    """The user's own plan."""

    order: NonNegative
    """The units ordered, good and bad."""
    price: NonNegative | None = None
    """A price fixed in advance."""
    price_rule: RuleName | None = None
    """How the price follows the delivery; `postponed` if there is no `price` either."""

    @model_validator(mode="after")
    def _check_pricing(self) -> Self:
        if self.price is not None and self.price_rule is not None:
            raise BadKeyError("price_rule", "it replaces `price`. Keep only one of the two.")
        return self


class RandomYield(Scenario):
    """How much to order and what to charge, when only part of an order arrives fit to sell."""

    product: YieldProduct
    """A table with the product's `cost`."""
    supply: Supply
    """A table with the `yield` of an order."""
    customers: YieldCustomers
    """A table with the `arrivals` and their `price_sensitivity`."""
    planning: YieldPlanning = YieldPlanning()
    world: YieldWorld = YieldWorld()
    plan: YieldPlan | None = None

    @property
    def good_unit_cost(self) -> float:
        """What a good unit costs on average."""
        paid_share = 1.0 if self.supply.pay_for == "good" else self.supply.good_share.expectation
        return self.product.cost / paid_share

    @model_validator(mode="after")
    def _check_salvage(self) -> Self:
        if self.product.salvage >= self.good_unit_cost:
            remedy = f"Use a salvage below the cost of a good unit, {self.good_unit_cost:g}."
            raise BadKeyError(("product", "salvage"), f"an endless order would pay. {remedy}")
        return self

"""The keys of a `substitution` scenario."""

from typing import Literal, Self

from pydantic import model_validator

from ....models.linear_demand import LinearDemand
from ...common.checks import require_two_products
from ...common.customers import (
    LinearCustomers,
    MarketSize,
    PriceSensitivity,
    require_countable,
)
from ...common.products import NewsvendorTerms
from ...errors import BadKeyError, require_known
from ...keys import Correlation, Keys, Name, NonNegative, Planning, Probability, Row, Rows
from ...scenario import Scenario


class PairProduct(NewsvendorTerms, Row):
    """One of the two products, and its own customers."""

    name: Name
    """What the product is called."""
    arrivals: MarketSize
    """Its customers at a price of 0, before the error."""
    price_sensitivity: PriceSensitivity = 0.0
    """The customers lost for each unit of price."""
    error_scale: NonNegative = 1.0
    """Multiplies its draw of `customers.demand_error`."""
    shortage_cost: NonNegative = 0.0
    """The cost of each of its customers who finds it sold out, even one who switches."""
    switch_probability: Probability = 0.0
    """The chance that such a customer tries the other product."""
    cannibalization_rate: Probability = 0.5
    """In the fixed-rate model, how far its switchers displace the other product's own customers."""
    price: NonNegative | None = None
    """Fixes the price, whatever the limits; without it the planner chooses."""
    min_price: NonNegative | None = None
    """The lowest price; without it, the cost."""
    max_price: NonNegative | None = None
    """The highest price; without it, the one at which the lowest demand is 0."""

    @model_validator(mode="after")
    def _check_bounded(self) -> Self:
        if self.price is None and not self.price_sensitivity:
            remedy = "Give a price_sensitivity above 0, or a price."
            raise BadKeyError("price_sensitivity", f"no price would lose a customer. {remedy}")
        return self


class PairPlanning(Planning):
    """What only the planner uses."""

    cannibalization: Literal["arrival-order", "fixed-rate"] = "arrival-order"
    """How the planner counts the own customers whom switchers displace."""
    first_out_probability: Probability = 0.5
    """In the fixed-rate model, the chance that the first product runs out first when both do."""
    stock_limits: Literal["demand-range", "none"] = "demand-range"
    """Whether each stock must lie between the product's own lowest and highest demand."""


class PairWorld(Keys):
    """Frictions that only the simulation has."""

    switchers_check_price: bool = False
    """A customer switches only if their valuation also covers the other product's price."""
    demand_correlation: Correlation = 0.0
    """How far the two errors go together."""
    arrival_lead: Correlation = 0.0
    """The share of a season by which the first product's customers come earlier."""


class PairPlan(Keys):
    """The user's own plan."""

    price: dict[Name, NonNegative] | None = None
    """The price of each product. One that the scenario fixes can be left out."""
    stock: dict[Name, NonNegative]
    """The units of each product."""


class Substitution(Scenario):
    """The prices and stocks of two products whose customers may switch at a stock-out."""

    products: Rows[PairProduct]
    """The two products."""
    customers: LinearCustomers = LinearCustomers()
    planning: PairPlanning = PairPlanning()
    world: PairWorld = PairWorld()
    plan: PairPlan | None = None

    def demand_for(self, product: PairProduct) -> LinearDemand:
        """The demand of a product's own customers."""
        error = self.customers.demand_error
        return LinearDemand(product.arrivals, product.price_sensitivity, error, product.error_scale)

    @model_validator(mode="after")
    def _check_products(self) -> Self:
        require_two_products(self.products)
        for product in self.products:
            require_countable(("customers", "demand_error"), self.demand_for(product))
        return self

    @model_validator(mode="after")
    def _check_plan(self) -> Self:
        if self.plan is None:
            return self
        names = [product.name for product in self.products]
        fixed = [product.name for product in self.products if product.price is not None]
        for key, given, optional in (
            ("price", self.plan.price or {}, fixed),
            ("stock", self.plan.stock, []),
        ):
            for name in given:
                require_known(("plan", key, name), name, names, "product")
            for name in names:
                if name not in given and name not in optional:
                    raise BadKeyError(("plan", key, name), "this key is missing. Add it.")
        return self

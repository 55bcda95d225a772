"""The keys of a `product-line` scenario."""

import re
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ....models.distributions import Constant
from ...common.customers import WholeCustomers
from ...common.products import NewsvendorTerms
from ...common.rules.keys import NO_CURRENT_PRICE, PriceRuleKeys, ProductRuleKeys, RangeLimitKeys
from ...distributions import NonNegativeDistribution
from ...errors import BadKeyError, require_known
from ...fit_record import FitRecord
from ...keys import (
    Keys,
    Name,
    NonNegative,
    Number,
    Planning,
    Positive,
    PositiveWhole,
    Probability,
    Row,
    SomeRows,
    Whole,
)
from ...scenario import Scenario

MOST_IDENTICAL = 100_000
ENDLESS_REMEDY = "Give identical.count, identical.fixed_cost or planning.max_products."


class LogitCustomers(WholeCustomers):
    """How customers arrive, and their multinomial logit choice."""

    noise_scale: Positive = 1.0
    """How much tastes differ: the scale of their Gumbel terms, in money."""
    no_purchase_utility: Number = 0.0
    """The utility of the outside option, which is to buy nothing."""


class LineTerms(ProductRuleKeys, NewsvendorTerms):
    """What a product costs, and what it is worth."""

    mean_valuation: Number
    """What the average customer thinks a unit is worth."""
    price: Positive | None = None
    """Fixes the price; without it the planner chooses."""
    fixed_cost: NonNegative = 0.0
    """The cost of listing the product."""


class LineProduct(LineTerms, Row):
    """One product that could be listed."""

    name: Name
    """What the product is called."""


class Identical(LineTerms):
    """An endless supply of like products, named 1, 2, ..., all at one price."""

    count: Annotated[PositiveWhole, Field(le=MOST_IDENTICAL)] | None = None
    """Fixes how many are listed."""


class LinePlanning(RangeLimitKeys, PriceRuleKeys, Planning):
    """What only the planner uses."""

    objective: Literal["exact", "normal", "quadratic", "riskless"] = "exact"
    """How the planner values the risk of stocking."""
    quadratic_coefficient: Positive = 1.66
    """The constant a of the quadratic objective."""
    demand_sd_factor: Positive = 1.0
    """The normal and quadratic objectives take the sd of demand as factor × mean^power."""
    demand_sd_power: Annotated[NonNegative, Field(lt=1)] = 0.5
    """The power in that sd."""


class LineWorld(Keys):
    """Frictions that only the simulation has."""

    substitution: bool = False
    """At an empty shelf, a customer takes the best option still in stock."""
    demand_factor: NonNegativeDistribution = Constant(1.0)
    """Drawn once a period, it multiplies the arrivals."""
    spoilage_probability: Annotated[Probability, Field(lt=1)] = 0.0
    """The chance that a unit is unsaleable from the start."""


class LinePlan(Keys):
    """The user's own plan."""

    price: dict[Name, NonNegative]
    """The price of each listed product."""
    stock: dict[Name, NonNegative] = Field(default_factory=dict)
    """Units of each listed product; the best stock where it is left out."""
    assortment: tuple[Name, ...] | None = None
    """Accepted so that a printed plan can be pasted. The keys of `price` decide."""
    size: Whole | None = None
    """Accepted, and counted again."""


class ProductLine(Scenario):
    """Which substitutable products to list, at what prices, and how much of each to stock."""

    customers: LogitCustomers
    """A table with the `arrivals` in the period."""
    products: SomeRows[LineProduct] | None = None
    """The products that could be listed."""
    identical: Identical | None = None
    """In place of `products`: any number of like products."""
    planning: LinePlanning = LinePlanning()
    world: LineWorld = LineWorld()
    plan: LinePlan | None = None
    fit: FitRecord | None = None

    @property
    def endless_without_risk(self) -> bool:
        """Whether nothing but the risk of stocking limits the number of identical products."""
        like, planning = self.identical, self.planning
        is_capped = planning.max_products or (
            like and like.space and planning.shelf_space is not None
        )
        return bool(like and not (like.count or like.fixed_cost or is_capped))

    @model_validator(mode="after")
    def _check_products(self) -> Self:
        if self.products is None and self.identical is None:
            raise BadKeyError("products", "this table is missing. Add it, or `identical`.")
        if self.products is not None and self.identical is not None:
            raise BadKeyError("identical", "it replaces `products`. Keep only one of the two.")
        terms = self.products or (self.identical,)
        if self.planning.max_price_change is not None and not any(
            x and x.current_price for x in terms
        ):
            raise BadKeyError(("planning", "max_price_change"), NO_CURRENT_PRICE)
        if self.identical is None:
            return self
        count, cap = self.identical.count, self.planning.max_products
        if count and cap and count > cap:
            problem = f"this is over planning.max_products. Use {cap} or less."
            raise BadKeyError(("identical", "count"), problem)
        if self.planning.objective == "riskless" and self.endless_without_risk:
            problem = "with the riskless objective, more products always earn more."
            raise BadKeyError("identical", f"{problem} {ENDLESS_REMEDY}")
        return self

    @model_validator(mode="after")
    def _check_plan(self) -> Self:
        if self.plan is None:
            return self
        known = {product.name for product in self.products or ()}
        for name in self.plan.price:
            if self.products:
                require_known(("plan", "price", name), name, known, "product")
            elif not (re.fullmatch("[1-9][0-9]{0,8}", name) and int(name) <= MOST_IDENTICAL):
                problem = f"use the names 1, 2, 3 and so on, up to {MOST_IDENTICAL:,}."
                raise BadKeyError(("plan", "price", name), problem)
        for name in self.plan.stock:
            if name not in self.plan.price:
                raise BadKeyError(
                    ("plan", "stock", name), "it has no price. Add one, or remove it."
                )
        return self


def products_for(scenario: ProductLine, listed: int | list[str]) -> tuple[LineProduct, ...]:
    """The scenario's products; for `identical`, that many, or enough to include those names."""
    if scenario.identical is None:
        return scenario.products or ()
    count = listed if isinstance(listed, int) else max(map(int, listed), default=0)
    first = LineProduct(name="1", **scenario.identical.model_dump(exclude={"count"}))
    return tuple(first.model_copy(update={"name": str(k + 1)}) for k in range(count))

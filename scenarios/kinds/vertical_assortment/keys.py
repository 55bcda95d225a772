"""The keys of a `vertical-assortment` scenario."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ...common.quality.keys import MenuScenario, QualityProduct
from ...distributions import AnyDistribution
from ...errors import BadKeyError, require_known
from ...keys import Keys, Name, NonNegative, Planning, PositiveWhole, Probability, SomeRows


class AssortmentProduct(QualityProduct):
    """One product that could be carried."""

    cost: NonNegative
    """What each unit sold costs."""
    price: NonNegative | None = None
    """Its list price. Give one in all rows, or in none."""
    fixed_cost: NonNegative = 0.0
    """The cost of carrying it for the period."""


class AssortmentPlanning(Planning):
    """What only the planner uses."""

    pricing: Literal["given", "free"] | None = None
    """Whether list prices hold, as they do by default, or the planner sets its own."""
    max_products: PositiveWhole | None = None
    """The most products that may be carried."""


class AssortmentWorld(Keys):
    """Frictions that only the simulation has. Each is drawn anew for each customer."""

    taste_noise: NonNegative = 0.0
    """The sd, in money, of a normal term in a customer's utility of each product."""
    stockout_probability: Probability = 0.0
    """The chance that a customer finds a shelf empty, and chooses among the others."""
    budget: AnyDistribution | None = None
    """The distribution of budgets. A customer ignores products that cost more."""


class AssortmentPlan(Keys):
    """The user's own plan."""

    assortment: tuple[Name, ...] | None = None
    """The products on sale; by default, those that have a `price` here."""
    price: dict[Name, NonNegative] = Field(default_factory=dict)
    """Prices by product; the list price where one is left out."""


class VerticalAssortment(MenuScenario):
    """Which products of differing quality to carry, and at what prices."""

    products: SomeRows[AssortmentProduct]
    """The products that could be carried, each with a name, a quality and a cost."""
    planning: AssortmentPlanning = AssortmentPlanning()
    world: AssortmentWorld = AssortmentWorld()
    plan: AssortmentPlan | None = None

    @property
    def has_free_prices(self) -> bool:
        """Whether the planner sets the prices."""
        return self.planning.pricing == "free" or self.products[0].price is None

    @model_validator(mode="after")
    def _check_prices(self) -> Self:
        unpriced = [row for row, product in enumerate(self.products) if product.price is None]
        if 0 < len(unpriced) < len(self.products):
            problem = "it is missing, though other rows have one. Price all products, or none."
            raise BadKeyError(("products", unpriced[0], "price"), problem)
        if unpriced and self.planning.pricing == "given":
            problem = "the products have no prices. Add them, or use 'free'."
            raise BadKeyError(("planning", "pricing"), problem)
        return self

    @model_validator(mode="after")
    def _check_plan(self) -> Self:
        if self.plan is None:
            return self
        list_price = {product.name: product.price for product in self.products}
        for name in self.plan.price:
            require_known(("plan", "price", name), name, list_price, "product")
        for name in self.plan.assortment or ():
            require_known(("plan", "assortment"), name, list_price, "product")
            if name not in self.plan.price and list_price[name] is None:
                problem = "it is missing, and the product has no list price. Add one."
                raise BadKeyError(("plan", "price", name), problem)
        return self

"""The keys of a `vertical-bundling` scenario."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ...common.quality.keys import MenuScenario, QualityProduct
from ...errors import BadKeyError, require_known
from ...keys import Keys, Name, NonNegative, Planning, Positive, Probability, SomeRows

BUNDLE = "bundle"
MOST_COMPONENTS = 5_000

Strategy = Literal["none", "no-bundling", "pure-bundling", "mixed-bundling"]


class BundlingComponent(QualityProduct):
    """A part of the bundle, which could also be sold by itself. Qualities add up."""

    @model_validator(mode="after")
    def _check_name(self) -> Self:
        if self.name == BUNDLE:
            raise BadKeyError("name", "this is the bundle's own name. Choose another.")
        return self


class BundleTerms(Keys):
    """The bundle of all the components."""

    extra_quality: NonNegative = 0.0
    """What it adds to the sum of their qualities."""
    cost: NonNegative | None = None
    """The whole cost of one bundle; by default, the sum of their costs."""


class BundlingPlanning(Planning):
    """What only the planner uses."""

    common_price: bool = False
    """Whether all the components must be on sale at one price."""
    component_price: Positive | None = None
    """Fixes that price, and so implies `common_price`."""

    @property
    def has_common_price(self) -> bool:
        """Whether either key asks for one price."""
        return self.common_price or self.component_price is not None


class BundlingWorld(Keys):
    """Frictions that only the simulation has. They are drawn anew for each customer."""

    taste_noise: NonNegative = 0.0
    """The sd, in money, of a normal term in each component's value, and so in the bundle's."""
    purchase_hassle: NonNegative = 0.0
    """The utility, in money, that a customer loses for each item bought. A bundle is one item."""
    notice_probability: Probability = 1.0
    """The chance that a customer notices the bundle."""


class BundlingPlan(Keys):
    """The user's own plan."""

    price: dict[Name, NonNegative] = Field(default_factory=dict)
    """The price of each component on sale, and of `bundle` if it is."""
    assortment: tuple[Name, ...] | None = None
    """Accepted so that a printed plan can be pasted. The keys of `price` decide."""
    strategy: Strategy | None = None
    """Accepted, and worked out again."""


class VerticalBundling(MenuScenario):
    """Which components to sell one by one, whether to sell their bundle, and at what prices."""

    products: SomeRows[BundlingComponent]
    """The components, each with a name and a quality."""
    bundle: BundleTerms = BundleTerms()
    planning: BundlingPlanning = BundlingPlanning()
    world: BundlingWorld = BundlingWorld()
    plan: BundlingPlan | None = None

    @model_validator(mode="after")
    def _check_products(self) -> Self:
        if len(self.products) > MOST_COMPONENTS:
            raise BadKeyError("products", f"there are too many. Use {MOST_COMPONENTS:,} or fewer.")
        known = dict.fromkeys([*(product.name for product in self.products), BUNDLE])
        for name in self.plan.price if self.plan else ():
            require_known(("plan", "price", name), name, known, "product")
        return self

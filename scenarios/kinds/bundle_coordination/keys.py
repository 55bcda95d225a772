"""The keys of a `bundle-coordination` scenario."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ....models.distributions import Uniform
from ...common.checks import require_two_products
from ...distributions import CONTINUOUS, ShareDistribution
from ...errors import BadKeyError, require_known
from ...keys import (
    ArrivalProcess,
    Correlation,
    Keys,
    Name,
    NonNegative,
    Number,
    Planning,
    Positive,
    Probability,
    Row,
    Rows,
)
from ...scenario import Scenario

BUNDLE = "bundle"

Strategy = Literal["no-bundling", "pure-bundling", "mixed-bundling", "bundle-discount"]
Channel = Literal["decentralized", "centralized", "coordinated"]


class ChainProduct(Row):
    """One of the two products."""

    name: Name
    """What the product is called."""
    cost: NonNegative
    """What a unit costs the supplier to make."""
    min_valuation: NonNegative = 0.0
    """The least that any customer would pay for it."""
    max_valuation: Positive
    """The most that any customer would pay for it."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name == BUNDLE:
            raise BadKeyError("name", "that is what the two together are called. Use another.")
        if self.max_valuation - self.min_valuation <= 1e-9 * max(self.min_valuation, 1.0):
            remedy = f"Use a number above min_valuation, {self.min_valuation:g}."
            raise BadKeyError("max_valuation", f"valuations need a range. {remedy}")
        return self


class PairCustomers(Keys):
    """How customers arrive, and how their valuations are spread."""

    arrivals: Annotated[Positive, Field(le=1e10)]
    """The mean number of customers in the season."""
    arrival_process: ArrivalProcess = "fixed"
    """Whether their number is exactly `arrivals`, or Poisson."""
    valuation: Annotated[ShareDistribution, CONTINUOUS] = Uniform(0.0, 1.0)
    """Where a valuation lies in its product's range, from 0 at the least to 1 at the most."""


class ChainBundle(Keys):
    """The two products in one pack."""

    cost_saving: Number = 0.0
    """How much less it costs to make than its parts; negative if it costs more."""


class ChainPlanning(Planning):
    """What only the planner uses."""

    bundling: Literal["mixed", "none", "pure"] = "mixed"
    """Whether the products are sold both ways, only apart, or only as a bundle."""
    channel: Channel = "decentralized"
    """Whether the supplier is a Stackelberg leader, one owner decides, or a fee coordinates."""
    baseline: Strategy | None = None
    """The decentralized policy that holds if no fee is agreed; without it, the plan's format."""
    supplier_power: Probability = 0.5
    """The supplier's share of the gain from coordination."""


class ChainWorld(Keys):
    """Frictions that only the simulation has."""

    limited_stock: bool = False
    """The retailer buys the sales that it expects ahead of the season, and can get no more."""
    valuation_correlation: Correlation = 0.0
    """How far a customer's two valuations go together."""
    notice_probability: Probability = 1.0
    """The chance that a customer notices the bundle."""


class ChainPlan(Keys):
    """The user's own plan."""

    price: dict[Name, NonNegative] | None = None
    """The retail price of each offer; without it, the retailer's best answer to `wholesale`."""
    wholesale: dict[Name, NonNegative] = Field(default_factory=dict)
    """What the retailer pays for each offer; the cost where it is left out."""
    fee: Number = 0.0
    """What the retailer pays the supplier once."""
    fee_low: Number | None = None
    """Accepted so that a printed plan can be pasted, and worked out again."""
    fee_high: Number | None = None
    """Accepted, and worked out again."""

    @model_validator(mode="after")
    def _check_offers(self) -> Self:
        if self.price is None and not self.wholesale:
            raise BadKeyError("price", "the plan makes no offer. Add `price` or `wholesale`.")
        return self


class BundleCoordination(Scenario):
    """Whether a supplier and a retailer should bundle two products, and on what terms."""

    customers: PairCustomers
    """A table with the `arrivals` in the season."""
    products: Rows[ChainProduct]
    """The two products."""
    bundle: ChainBundle = ChainBundle()
    planning: ChainPlanning = ChainPlanning()
    world: ChainWorld = ChainWorld()
    plan: ChainPlan | None = None

    @property
    def offer_costs(self) -> dict[str, float]:
        """What each offer costs to make, by name, with the bundle last."""
        costs = {product.name: product.cost for product in self.products}
        return costs | {BUNDLE: max(sum(costs.values()) - self.bundle.cost_saving, 0.0)}

    @model_validator(mode="after")
    def _check_products(self) -> Self:
        require_two_products(self.products)
        parts = sum(product.cost for product in self.products)
        if self.bundle.cost_saving > parts * (1 + 1e-12):
            problem = f"the bundle would cost less than nothing. Use {parts:g} or less."
            raise BadKeyError(("bundle", "cost_saving"), problem)
        for key in ("price", "wholesale"):
            for name in getattr(self.plan, key, None) or ():
                require_known(("plan", key, name), name, self.offer_costs, "offer")
        return self

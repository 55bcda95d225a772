"""The keys of a `segment-pricing` scenario."""

from collections.abc import Collection
from typing import Annotated, Self

from pydantic import Field, model_validator

from ...common.checks import require_references
from ...common.mip import MipPlanning
from ...errors import BadKeyError, KeyPath, require_known, shown
from ...keys import ArrivalProcess, Keys, Name, NonNegative, Rows, SomeRows, Whole
from ...scenario import Scenario
from .rows import (
    NO_PRODUCT,
    SegmentDiscount,
    SegmentOffer,
    SegmentProduct,
    SegmentRow,
    SegmentSupplier,
    SegmentValuation,
)

MOST_SEGMENTS = 300
MOST_PAIRS = 300_000

Units = Annotated[Whole, Field(le=10**12)]


class SegmentCustomers(Keys):
    """How customers arrive."""

    arrival_process: ArrivalProcess = "fixed"
    """Whether each segment's number is exactly its `arrivals`, or Poisson."""


class SegmentPlanning(MipPlanning):
    """What only the planner uses."""

    overbuy: bool = True
    """Whether orders may exceed demand, to reach a discount or to fill a truck."""
    safety_margin: NonNegative = 0.0
    """The lead, in money, that each segment's choice must have over its other options."""


class SegmentWorld(Keys):
    """Frictions that only the simulation has."""

    taste_noise: NonNegative = 0.0
    """The sd of a normal term added to each customer's value of each product."""
    segment_noise: NonNegative = 0.0
    """The sd of such a term that a whole segment shares, drawn once a replication."""
    substitution: bool = False
    """At an empty shelf, a customer takes the best option still in stock."""


class SegmentPlan(Keys):
    """The user's own plan."""

    price: dict[Name, NonNegative]
    """The price of each listed product."""
    choice: dict[Name, Name] = Field(default_factory=dict)
    """By segment, the product or 'none' that wins a tie; else the most profitable does."""
    stock: dict[Name, Units] | None = None
    """Units of each listed product; without it, enough to cover demand. `order` overrides it."""
    order: dict[Name, dict[Name, Units]] | None = None
    """Units by supplier and product; without it, the cheapest orders."""
    assortment: tuple[Name, ...] | None = None
    """Accepted so that a printed plan can be pasted. The keys of `price` decide."""


class SegmentPricing(Scenario):
    """Range, prices and orders for segments with known reservation prices."""

    segments: SomeRows[SegmentRow]
    """A table with the `name` and `arrivals` of each segment."""
    products: SomeRows[SegmentProduct]
    """A table with the `name` of each product, and its `cost` if there are no suppliers."""
    valuations: Rows[SegmentValuation]
    """A table with each `segment`'s `value` of each `product`."""
    suppliers: Rows[SegmentSupplier] = ()
    offers: Rows[SegmentOffer] = ()
    discounts: Rows[SegmentDiscount] = ()
    customers: SegmentCustomers = SegmentCustomers()
    planning: SegmentPlanning = SegmentPlanning()
    world: SegmentWorld = SegmentWorld()
    plan: SegmentPlan | None = None

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if len(self.segments) > MOST_SEGMENTS:
            raise BadKeyError("segments", f"there are over {MOST_SEGMENTS}. Merge like ones.")
        if len(self.products) > (most := MOST_PAIRS // len(self.segments)):
            problem = f"with this many segments there can be {most:,} at most. Leave some out."
            raise BadKeyError("products", problem)
        return self

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        known = {column: _names(self, column) for column in ("segment", "supplier", "product")}
        for table in ("valuations", "offers", "discounts"):
            require_references((table,), getattr(self, table), **known)
        return self

    @model_validator(mode="after")
    def _check_costs(self) -> Self:
        if self.suppliers and "offers" not in self.model_fields_set:
            raise BadKeyError("offers", "this table is missing. Add what each supplier sells.")
        for position, product in enumerate(self.products):
            if self.suppliers and product.cost is not None:
                problem = "with suppliers, costs belong in `offers`. Remove it here."
                raise BadKeyError(("products", position, "cost"), problem)
            if not self.suppliers and product.cost is None:
                problem = "this key is missing. Add it, or add `suppliers` and their `offers`."
                raise BadKeyError(("products", position, "cost"), problem)
        _check_salvage(self, _lowest_costs(self))
        return self

    @model_validator(mode="after")
    def _check_plan(self) -> Self:
        if self.plan is not None:
            _check_range(self, self.plan)
            _check_buying(self, self.plan)
        return self


def list_costs(scenario: SegmentPricing) -> dict[tuple[str | None, str], float]:
    """The cost before discounts, by supplier and product. Without suppliers, that is None."""
    if scenario.suppliers:
        return {(offer.supplier, offer.product): offer.cost for offer in scenario.offers}
    return {(None, product.name): product.cost or 0.0 for product in scenario.products}


def _names(scenario: SegmentPricing, what: str) -> Collection[str]:
    return dict.fromkeys(row.name for row in getattr(scenario, f"{what}s"))


def _lowest_costs(scenario: SegmentPricing) -> dict[tuple[str | None, str], float]:
    """Each offer's cost at its last discount tier. The tiers are checked too."""
    costs = list_costs(scenario)
    for position, tier in sorted(enumerate(scenario.discounts), key=lambda e: e[1].min_quantity):
        offer = tier.supplier, tier.product
        if scenario.suppliers and tier.supplier is None:
            problem = "this key is missing. Add the supplier who gives the discount."
            raise BadKeyError(("discounts", position, "supplier"), problem)
        _require_offer(("discounts", position, "product"), offer, costs)
        if tier.cost > costs[offer]:
            problem = f"a larger order cannot cost more a unit. Use {costs[offer]:g} or less."
            raise BadKeyError(("discounts", position, "cost"), problem)
        costs[offer] = tier.cost
    return costs


def _require_offer(
    path: KeyPath, offer: tuple[str | None, str], known: Collection[tuple[str | None, str]]
) -> None:
    if offer not in known:
        problem = f"{shown(offer[0])} does not sell {shown(offer[1])}."
        raise BadKeyError(path, f"{problem} Add that to `offers`, or remove this.")


def _check_salvage(scenario: SegmentPricing, costs: dict[tuple[str | None, str], float]) -> None:
    lowest: dict[str, float] = {}
    for (_, name), cost in costs.items():
        lowest[name] = min(cost, lowest.get(name, cost))
    for position, product in enumerate(scenario.products):
        if product.salvage > (cost := lowest.get(product.name, product.salvage)):
            problem = f"endless stock would pay. Use its lowest cost, {cost:g}, or less."
            raise BadKeyError(("products", position, "salvage"), problem)


def _check_range(scenario: SegmentPricing, plan: SegmentPlan) -> None:
    products, segments = _names(scenario, "product"), _names(scenario, "segment")
    offered = {product for _, product in list_costs(scenario)}
    for name in plan.price:
        require_known(("plan", "price", name), name, products, "product")
        if name not in offered:
            problem = "no supplier sells it. Add it to `offers`, or remove its price."
            raise BadKeyError(("plan", "price", name), problem)
    for segment, name in plan.choice.items():
        require_known(("plan", "choice", segment), segment, segments, "segment")
        if name != NO_PRODUCT:
            require_known(("plan", "choice", segment), name, products, "product")


def _check_buying(scenario: SegmentPricing, plan: SegmentPlan) -> None:
    bought: dict[KeyPath, str] = {("plan", "stock", name): name for name in plan.stock or ()}
    if plan.order is not None and not scenario.suppliers:
        raise BadKeyError(("plan", "order"), "there are no suppliers. Give `stock` instead.")
    offers, suppliers = list_costs(scenario), _names(scenario, "supplier")
    for supplier, order in (plan.order or {}).items():
        require_known(("plan", "order", supplier), supplier, suppliers, "supplier")
        for name in order:
            _require_offer(("plan", "order", supplier, name), (supplier, name), offers)
            bought["plan", "order", supplier, name] = name
    for path, name in bought.items():
        if name not in plan.price:
            raise BadKeyError(path, "it has no price. Add one, or remove it.")

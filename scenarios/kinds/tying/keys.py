"""The keys of a `tying` scenario."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ....models.distributions import Distribution
from ....models.distributions.shifted import shifted
from ....models.tying.shop import Objective
from ...common.checks import require_whole_arrivals
from ...common.products import NewsvendorTerms
from ...distributions import AnyDistribution
from ...errors import BadKeyError
from ...keys import ArrivalProcess, Keys, NonNegative, Number, Planning, Positive, Probability
from ...scenario import Scenario

ITEMS = ("primary", "secondary")
PLACES = {"independent": ITEMS, "tied": (*ITEMS, "display")}
"""Where goods are on sale in each layout."""

MOST_ARRIVALS = 1e9
MOST_EXACT_ARRIVALS = 1e6
MOST_VALUES = 20_000


def _few_enough_values(valuation: Distribution) -> Distribution:
    if valuation.atoms is not None and len(set(valuation.atoms)) > MOST_VALUES:
        raise ValueError(f"it has over {MOST_VALUES:,} different values. Round them.")
    return valuation


Valuation = Annotated[AnyDistribution, AfterValidator(_few_enough_values)]
Arrivals = Annotated[NonNegative, Field(le=MOST_ARRIVALS)]


class DisplayTerms(Keys):
    """The second display of the secondary, beside the primary."""

    fixed_cost: NonNegative = 0.0
    """The cost of having it for the period."""


class ItemCustomers(Keys):
    """Those who come for one item."""

    arrivals: Arrivals
    """Their mean number in the period."""
    valuation: Valuation
    """What the item is worth to them at its own shelf: a number or a distribution."""


class PrimaryCustomers(ItemCustomers):
    """Those who come for the primary."""

    arrivals: Annotated[Positive, Field(le=MOST_ARRIVALS)]
    """Their mean number in the period."""


class BothCustomers(Keys):
    """Customers who buy the primary, and walk to the secondary's shelf if there is no display."""

    arrivals: Arrivals = 0.0
    """Their mean number in the period."""


class DisplayCustomers(Keys):
    """How customers who want the primary see the display."""

    valuation: Valuation | None = None
    """What the secondary is worth there; by default, what it is worth at its own shelf."""
    valuation_shift: Number = 0.0
    """Added to that valuation."""


class TyingCustomers(Keys):
    """Who comes to each place."""

    primary: PrimaryCustomers
    """A table with the `arrivals` and `valuation` of those who come for the primary."""
    secondary: ItemCustomers
    """A table with the `arrivals` and `valuation` of those who come for the secondary alone."""
    both: BothCustomers = BothCustomers()
    display: DisplayCustomers = DisplayCustomers()
    needs_primary: bool = True
    """Whether a customer who finds the primary sold out passes the display by."""
    arrival_process: ArrivalProcess = "poisson"
    """Whether each number of customers is Poisson, or exactly `arrivals`."""

    @model_validator(mode="after")
    def _check_whole(self) -> Self:
        for stream in (*ITEMS, "both"):
            arrivals = getattr(self, stream).arrivals
            require_whole_arrivals((stream, "arrivals"), arrivals, self.arrival_process)
        return self


class TyingPlanning(Planning):
    """What only the planner uses."""

    objective: Objective = "riskless"
    """Unlimited stock, or limited stock with the true law of demand or a normal stand-in."""


class TyingWorld(Keys):
    """Frictions that only the simulation has."""

    notice_probability: Probability = 1.0
    """The chance that a customer who would look at the display sees it."""
    switch_probability: Probability = 0.0
    """The chance that one who finds the display empty goes to the secondary's own shelf."""
    valuation_correlation: Annotated[Number, Field(gt=-1, lt=1)] = 0.0
    """Of the Gaussian copula between valuations of the primary and at the display."""


class PlanPrices(Keys):
    """The price of each item. One that the scenario fixes may be left out."""

    primary: NonNegative | None = None
    secondary: NonNegative | None = None


class PlanStock(Keys):
    """The units in every place of the layout, or in none."""

    primary: NonNegative | None = None
    secondary: NonNegative | None = None
    display: NonNegative | None = None


class TyingPlan(Keys):
    """The user's own plan."""

    layout: Literal["independent", "tied"]
    """'tied' with the display, or 'independent' without it."""
    price: PlanPrices = PlanPrices()
    stock: PlanStock = PlanStock()

    @model_validator(mode="after")
    def _check_stock(self) -> Self:
        given = self.stock.model_dump(exclude_none=True)
        if "display" in given and self.layout == "independent":
            problem = "the independent layout has no display. Remove it, or use 'tied'."
            raise BadKeyError(("stock", "display"), problem)
        for place in PLACES[self.layout]:
            if given and place not in given:
                problem = "this key is missing. Give the stock of every place, or of none."
                raise BadKeyError(("stock", place), problem)
        return self


class Tying(Scenario):
    """Whether to display a complement beside its primary item, and the prices and stock of both."""

    primary: NewsvendorTerms
    """A table with the `cost` of the item that customers come for."""
    secondary: NewsvendorTerms
    """A table with the `cost` of the item that goes with it."""
    customers: TyingCustomers
    """A table with the customers for the `primary` and for the `secondary`."""
    display: DisplayTerms = DisplayTerms()
    planning: TyingPlanning = TyingPlanning()
    world: TyingWorld = TyingWorld()
    plan: TyingPlan | None = None

    @model_validator(mode="after")
    def _check_normal(self) -> Self:
        for name, item in zip(ITEMS, (self.primary, self.secondary), strict=True):
            if self.planning.objective == "normal" and (item.price or 0.0) <= item.cost:
                problem = f"the normal objective needs a fixed price above the cost, {item.cost:g}."
                raise BadKeyError((name, "price"), f"{problem} Give one, or use 'exact'.")
        return self

    @model_validator(mode="after")
    def _check_exact(self) -> Self:
        if self.planning.objective != "exact":
            return self
        if self.primary.price is None and not self.customers.needs_primary:
            problem = "it would pay to advertise a cheap primary and stock none."
            remedy = "Fix primary.price, or set this to true."
            raise BadKeyError(("customers", "needs_primary"), f"{problem} {remedy}")
        if self.customers.primary.arrivals > MOST_EXACT_ARRIVALS:
            problem = f"the exact objective takes {MOST_EXACT_ARRIVALS:,.0f} at most."
            remedy = "Use 'normal' or 'riskless', which are close at this size."
            raise BadKeyError(("customers", "primary", "arrivals"), f"{problem} {remedy}")
        return self

    @model_validator(mode="after")
    def _check_plan(self) -> Self:
        if self.plan is None:
            return self
        for name in ITEMS:
            if getattr(self.plan.price, name) is None and getattr(self, name).price is None:
                raise BadKeyError(("plan", "price", name), "this key is missing. Add a price.")
        if self.plan.stock.primary is not None and self.planning.objective == "riskless":
            problem = "stock is unlimited under the riskless objective. Remove one of the two."
            raise BadKeyError(("plan", "stock"), problem)
        return self


def display_valuation(customers: TyingCustomers) -> Distribution:
    """What the secondary is worth at the display, shift included."""
    display = customers.display
    return shifted(display.valuation or customers.secondary.valuation, display.valuation_shift)


def item_at(place: str) -> str:
    """The item that a place sells."""
    return "primary" if place == "primary" else "secondary"

"""The keys of a `channel-competition` scenario."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...common.customers import Customers
from ...distributions import CONTINUOUS, NonNegativeDistribution
from ...errors import BadKeyError
from ...keys import LARGEST, Keys, NonNegative, Planning, Positive, Probability, Whole
from ...limits import MOST_PERIODS
from ...scenario import Scenario

_SMALLEST_ORDER_COST = 1e-12
_MOST_COST_TO_SCALE = 1e7  # beyond it, the rounding of prices drowns the margins


class ChannelCustomers(Customers):
    """How customers arrive, and what each way of shopping costs them."""

    arrivals: Positive = 1000.0
    """The mean number of customers in a period."""
    fit_probability: Annotated[Probability, Field(ge=1e-6)]
    """The chance that a customer likes the product after trying it."""
    store_visit_cost: NonNegative
    """The hassle cost of one trip to the store, in money."""
    online_order_cost: Annotated[NonNegativeDistribution, CONTINUOUS]
    """The hassle cost of one online order, in money: a distribution over customers."""
    valuation: Positive | None = None
    """What the product is worth to one who likes it; without it, more than any price."""
    informed_share: Probability = 0.0
    """The share of customers who know beforehand whether they like it."""

    @model_validator(mode="after")
    def _check_scale(self) -> Self:
        if not _SMALLEST_ORDER_COST <= self.online_order_cost.expectation <= LARGEST:
            problem = "its mean is too near 0, or too large. Use another unit of money."
            raise BadKeyError("online_order_cost", problem)
        return self


class Store(Keys):
    """The shop in which customers can try the product."""

    cost: NonNegative = 0.0
    """What a unit sold costs the store."""
    traffic_cost: NonNegative = 0.0
    """What each visit costs the store."""
    visit_fee: NonNegative = 0.0
    """What the store charges for each visit."""
    refund_fee: bool = False
    """Whether the fee is credited to a customer who buys."""
    block_browsing: bool = False
    """Whether the store keeps its customers from ordering online what they have tried."""


class Online(Keys):
    """The e-tailer."""

    cost: NonNegative = 0.0
    """What a unit sold and kept costs the e-tailer."""
    showroom_visit_cost: NonNegative | None = None
    """The hassle cost of a trip to its showroom; without it there is no showroom."""
    restocking_fee: Probability | None = None
    """The share of the price that a customer loses on a return; without it there are no returns."""
    fee_kept: Probability = 1.0
    """The share of the restocking fee that is left after handling."""
    return_cost: NonNegative = 0.0
    """The e-tailer's further cost of each return."""


class ChannelPrices(Keys):
    """A price for either firm, or for both."""

    store: NonNegative | None = None
    """The store's price."""
    online: NonNegative | None = None
    """The e-tailer's price."""


class ChannelPlanning(Planning):
    """What only the policies use."""

    max_fee: Positive | None = None
    """The highest fee that `best-fee` tries; by default twice the mean online order cost."""
    learning_periods: Annotated[Whole, Field(ge=8, le=MOST_PERIODS)] = 2000
    """For how many periods `adaptive` lets the firms learn."""
    start_price: ChannelPrices = ChannelPrices()
    """Where they start; by default at cost, plus the hassle costs of a visit and a mean order."""
    seed: Whole = 0
    """Picks the customers from whom they learn."""


class ChannelWorld(Keys):
    """Frictions that only the simulation has."""

    stockout_probability: Probability = 0.0
    """The chance that a customer in the store finds only the display unit."""
    price_match_probability: Probability = 0.0
    """The chance that the store offers the online price to a browser who likes the product."""
    store_visit_cost: NonNegativeDistribution | None = None
    """The distribution of the hassle cost of a trip, drawn for each customer."""
    choice_noise: NonNegative = 0.0
    """The scale, in money, of a Gumbel term that a customer adds to each route."""


class ChannelPlan(Keys):
    """The user's own prices."""

    price: ChannelPrices
    """Both prices for `given`; the rival's is enough for a best reply."""
    visit_fee: NonNegative | None = None
    """In place of the store's `visit_fee`."""


class ChannelCompetition(Scenario):
    """A store and an e-tailer who sell one product that customers must try."""

    customers: ChannelCustomers
    """A table with `fit_probability`, `store_visit_cost` and `online_order_cost`."""
    store: Store = Store()
    online: Online = Online()
    planning: ChannelPlanning = ChannelPlanning()
    world: ChannelWorld = ChannelWorld()
    plan: ChannelPlan | None = None

    @model_validator(mode="after")
    def _check_costs(self) -> Self:
        scale = self.customers.online_order_cost.expectation + self.customers.store_visit_cost
        for firm, cost in ("store", self.store.cost), ("online", self.online.cost):
            if cost > _MOST_COST_TO_SCALE * scale:
                problem = f"this dwarfs the hassle cost of shopping, which is about {scale:g}."
                raise BadKeyError((firm, "cost"), f"{problem} Give both in one unit of money.")
        return self

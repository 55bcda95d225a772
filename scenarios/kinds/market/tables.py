"""The keys of a `market` scenario, apart from those that its choices add."""

from typing import Annotated

from pydantic import Field

from ....models.distributions import Constant
from ...common.rules.keys import PriceRuleKeys
from ...distributions import AnyDistribution, NonNegativeDistribution, ShareDistribution
from ...fit_record import FitRecord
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
from .demand_rows import CalendarRow, EffectRow, PromotionRow, ShockRow, TasteRow
from .rows import (
    MOST_PERIODS,
    Listing,
    MarketDiscount,
    MarketLane,
    MarketProduct,
    MarketSegmentRow,
    MarketSupplier,
    ProductValue,
    SeasonRow,
    SellerPreference,
    SellerRow,
    SellerVisit,
)

BySellerAndProduct = dict[Name, dict[Name, NonNegative]]


class MarketFleet(Keys):
    """The like vehicles that drive the `lanes`."""

    count: Annotated[PositiveWhole, Field(le=200)]
    """How many there are."""
    capacity: Positive | None = None
    """The weight that one carries; without it, any order fits."""
    travel_cost: NonNegative = 0.0
    """The cost of a period of planned driving, loaded or empty."""
    fixed_cost: NonNegative = 0.0
    """The cost of a vehicle for a period."""


class MarketPlanning(PriceRuleKeys, Planning):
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


class PlanKeys(Keys):
    """The user's own plan, by seller and then by product. What it leaves out is planned."""

    price: BySellerAndProduct = Field(default_factory=dict)
    """The opening prices. A seller that is named here lists only these products."""
    calendar: Rows[CalendarRow] = ()
    """Prices, and products off sale, in particular periods."""
    promotions: Rows[PromotionRow] = ()
    """Features, such as advertisements, in particular periods."""
    marginal_cost: BySellerAndProduct = Field(default_factory=dict)
    """The cost of a sale on which those prices were set, which a best response goes on using."""


class MarketTables(Scenario):
    """Customers, rival sellers, suppliers and vehicles, over many periods."""

    periods: Annotated[PositiveWhole, Field(le=MOST_PERIODS)] = 1
    """The length of the horizon."""
    products: SomeRows[MarketProduct]
    """What can be sold, each with a name and a cost."""
    sellers: SomeRows[SellerRow]
    segments: SomeRows[MarketSegmentRow]
    ranges: Rows[Listing] = ()
    """What each seller can carry. One that has no row here can carry everything."""
    values: Rows[ProductValue] = ()
    """What products are worth to particular segments."""
    tastes: Rows[TasteRow] = ()
    """How particular nested-logit segments see products."""
    effects: Rows[EffectRow] = ()
    """What features, such as advertisements, add to nested-logit utility."""
    shocks: Rows[ShockRow] = ()
    """How nested-logit utility varies from period to period."""
    preferences: Rows[SellerPreference] = ()
    """How much segments like sellers."""
    visits: Rows[SellerVisit] = ()
    """The sellers that each segment sees. One that has no row here sees them all."""
    season: Rows[SeasonRow] = ()
    """Periods that are busier or quieter than usual."""
    suppliers: Rows[MarketSupplier] = ()
    """Who makes the products."""
    discounts: Rows[MarketDiscount] = ()
    """Lower costs for large orders."""
    lanes: Rows[MarketLane] = ()
    """Where the fleet drives."""
    fleet: MarketFleet | None = None
    """The vehicles for the `lanes`."""
    planning: MarketPlanning = MarketPlanning()
    world: MarketWorld = MarketWorld()
    plan: PlanKeys | None = None
    fit: FitRecord | None = None

    def firms(self) -> dict[str, list[int]]:
        """The places of each named firm's sellers."""
        firms: dict[str, list[int]] = {}
        for place, row in enumerate(self.sellers):
            if row.firm is not None:
                firms.setdefault(row.firm, []).append(place)
        return firms

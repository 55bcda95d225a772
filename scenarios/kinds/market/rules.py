"""The rules for range and prices that a `market` states."""

from collections.abc import Sequence

import numpy as np

from ....models.arrays import Floats, Ints
from ....models.assortment.rules import Endings
from ....models.catchments import catchments
from ...common.columns import column
from ...common.rules.keys import NO_CURRENT_PRICE
from ...common.rules.stated import StatedRules
from ...errors import BadKeyError, shown
from .offers import Offers
from .pricing.base import PricingChoice
from .tables import MarketTables


def stated_rules(
    offers: Offers, pricing: Sequence[PricingChoice], list_price: Floats
) -> StatedRules:
    """`pricing` is by seller, and `list_price` is NaN where the seller chooses."""
    scenario, listings, planning = offers.scenario, offers.listings, offers.scenario.planning

    def of_listings(key: str, missing: float) -> Floats:
        return offers.total(listings.own(key, listings.of_products(key, missing)))

    def of_sellers(key: str) -> Floats:
        return column(scenario.sellers, key, np.inf)[offers.seller]

    return StatedRules(
        names=offers.names,
        sellers=[row.name for row in scenario.sellers],
        shelf=offers.seller,
        price_zone=_firsts(scenario, "price_zone")[offers.seller],
        cost=offers.cost,
        list_price=list_price,
        is_planned=np.array([not each.follows_plan for each in pricing])[offers.seller],
        may_drop=np.array([each.chooses_range for each in pricing])[offers.seller],
        is_kept=offers.total(listings.own("stock", np.zeros(len(listings))) * listings.is_stocked)
        > 0,
        required=offers.of_products("required") > 0,
        space=offers.of_products("space"),
        max_products=of_sellers("max_products"),
        shelf_space=of_sellers("shelf_space"),
        min_price=of_listings("min_price", 0.0),
        max_price=of_listings("max_price", np.inf),
        current_price=of_listings("current_price", np.nan),
        max_price_change=np.full(len(offers), planning.max_price_change, dtype=np.float64),
        min_margin=np.full(len(offers), planning.min_margin, dtype=np.float64),
        price_endings=Endings.of(planning.price_endings),
    )


def joint_planners(scenario: MarketTables) -> Ints:
    """By seller: the place of the first with whom it plans, through firms and price zones."""
    joint = np.arange(len(scenario.sellers))
    links = np.column_stack([joint, _firsts(scenario, "firm"), _firsts(scenario, "price_zone")])
    for sellers in catchments(links.tolist()):
        joint[sellers] = sellers[0]
    return joint


def check_rules(scenario: MarketTables, pricing: Sequence[PricingChoice]) -> None:
    """Refuse rules that lack what they need. Those that conflict are left to the planner."""
    is_priced = any(
        x.current_price for table in (scenario.products, scenario.ranges) for x in table
    )
    if scenario.planning.max_price_change is not None and not is_priced:
        raise BadKeyError(("planning", "max_price_change"), NO_CURRENT_PRICE)
    first: dict[str, str] = {}
    for place, row in enumerate(scenario.sellers):
        if row.price_zone is None or pricing[place].follows_plan:
            continue
        if (other := first.setdefault(row.price_zone, row.pricing)) != row.pricing:
            problem = f"another seller in its price_zone has {shown(other)}. Use that, or 'fixed'."
            raise BadKeyError(("sellers", place, "pricing"), problem)


def _firsts(scenario: MarketTables, key: str) -> Ints:
    """By seller: the place of the first that has the same name under the key, if it has one."""
    first: dict[str | int, int] = {}
    rows = enumerate(scenario.sellers)
    return np.array([first.setdefault(getattr(row, key) or k, k) for k, row in rows])

"""The policies of `market`: each seller plans as the scenario says, and the plans are joined."""

from dataclasses import replace

import numpy as np

from ....models.arrays import Floats
from ....models.market.rivalry import Planner, Rivalry, settle
from ....models.newsvendor import Newsvendor
from ....models.rounding import whole_units
from ...common.quality.kind import refusing_too_large
from ...solution import Plan, Solution, Status
from .arrays import Offers
from .keys import MarketPlan, MarketScenario
from .outlook import foresee
from .reduction import rivalry_of, stocking_of

_UNSETTLED = (
    "The sellers' prices did not settle: at these, one of them would still move. Rivals who sell "
    "the same product to shoppers without noise often have no equilibrium."
)


def optimal(scenario: MarketScenario) -> Solution:
    """Each seller's own policies. Of `[plan]`, only what a `fixed` policy follows is used."""
    plan = scenario.plan or MarketPlan()
    fixed = {seller.name for seller in scenario.sellers if seller.pricing == "fixed"}
    price = {name: prices for name, prices in plan.price.items() if name in fixed}
    return _completed(scenario, plan.model_copy(update={"price": price, "stock": {}}), "feasible")


def given(scenario: MarketScenario) -> Solution:
    """The prices, levels and orders of `[plan]`, and each seller's own policy for the rest."""
    assert scenario.plan is not None
    return _completed(scenario, scenario.plan, "evaluated")


def _completed(scenario: MarketScenario, plan: MarketPlan, status: Status) -> Solution:
    offers = Offers(scenario)
    rivalry = rivalry_of(offers)
    price, settled = _prices(offers, rivalry, plan)
    listed, demand = price < np.inf, rivalry.demand(price)
    stocking = stocking_of(offers, demand)
    salvage = rivalry.cost - np.nan_to_num(rivalry.overage, nan=1.0)
    shelf = Newsvendor(np.where(listed, price, 0.0), rivalry.cost, salvage, rivalry.shortage_cost)
    safety_stock = offers.of_sellers("safety_stock") + scenario.planning.safety_stock
    level = _whole(offers.read(plan.stock, np.nan), stocking.level(shelf, safety_stock))
    mean_order = demand * np.minimum(stocking.order_every, scenario.periods) / offers.good_share
    order = _whole(offers.read(plan.order, np.nan), mean_order)
    parts: dict[str, Plan] = {
        "price": {seller.name: {} for seller in scenario.sellers} | offers.written(price, listed),
        "stock": offers.written(
            level.astype(int), listed & offers.where("ordering", "order-up-to")
        ),
        "order": offers.written(order.astype(int), listed & offers.where("ordering", "fixed")),
    }
    return Solution(
        status,
        {name: part for name, part in parts.items() if part},
        foresee(offers, stocking, price, level * listed, order * listed),
        notes=() if settled else (_UNSETTLED,),
    )


def _whole(given: Floats, planned: Floats) -> Floats:
    return whole_units(np.where(np.isnan(given), planned, given))


def _prices(offers: Offers, rivalry: Rivalry, plan: MarketPlan) -> tuple[Floats, bool]:
    scenario = offers.scenario
    is_given = np.array([each.seller in plan.price for each in offers.listings])
    list_price = np.where(is_given, offers.read(plan.price, np.inf), rivalry.list_price)
    planners: dict[int, Planner] = {}
    for place, seller in enumerate(scenario.sellers):
        if seller.name in plan.price:
            continue
        if seller.pricing == "logit" or seller.pricing == "quality":
            planners[place] = seller.pricing
        elif np.isnan(free := list_price[offers.seller == place]).any():
            fitting = seller.pricing != "best-response" and _fitting_planner(scenario, free)
            planners[place] = fitting or "reply"
    planning = scenario.planning
    with refusing_too_large(scenario):
        rivalry = replace(rivalry, list_price=list_price)
        return settle(rivalry, planners, planning.gap, planning.time_limit)


def _fitting_planner(scenario: MarketScenario, list_price: Floats) -> Planner | None:
    """The exact planner of a lone seller's lone segment, if there is one."""
    if len(scenario.sellers) > 1 or len(scenario.segments) > 1:
        return None
    segment = scenario.segments[0]
    if segment.choice == "logit":
        return "logit"
    plain = np.isnan(list_price).all() and not (segment.taste_noise or scenario.preferences)
    return "quality" if segment.choice == "quality" and plain else None


POLICIES = {"optimal": optimal, "given": given}

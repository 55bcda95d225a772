"""The policies of `tying`: from the scenario's keys to the planner's shop, and back to a plan."""

from typing import Any

from ....models.distributions import Distribution
from ....models.mip import Deadline
from ....models.rounding import whole_units
from ....models.tying.prediction import LayoutPrediction, predict
from ....models.tying.pricing import independent_prices, tied_prices
from ....models.tying.shop import Item, PricePair, Shop
from ...common.products import NewsvendorTerms
from ...solution import Solution, Status
from .keys import ITEMS, Tying, display_valuation

_TIE = 1e-9


def shop_of(scenario: Tying) -> Shop:
    """The scenario as the planner takes it."""

    def item(terms: NewsvendorTerms, valuation: Distribution) -> Item:
        return Item(terms.cost, valuation, terms.price, terms.salvage, terms.shortage_cost)

    customers = scenario.customers
    return Shop(
        primary=item(scenario.primary, customers.primary.valuation),
        secondary=item(scenario.secondary, customers.secondary.valuation),
        primary_arrivals=customers.primary.arrivals,
        secondary_arrivals=customers.secondary.arrivals,
        both_arrivals=customers.both.arrivals,
        display_valuation=display_valuation(customers),
        display_cost=scenario.display.fixed_cost,
        needs_primary=customers.needs_primary,
        fixed_arrivals=customers.arrival_process == "fixed",
        objective=scenario.planning.objective,
    )


def optimal(scenario: Tying) -> Solution:
    """The better layout; in a tie, the one without a display."""
    shop = shop_of(scenario)
    without, (beside, status) = _independent(shop), _tied(scenario, shop)
    pays = beside.profit > without.profit + _TIE * abs(without.profit)
    return _solution(shop, status, beside if pays else without)


def independent(scenario: Tying) -> Solution:
    """The best prices and stock without a display."""
    shop = shop_of(scenario)
    return _solution(shop, "optimal", _independent(shop))


def tied(scenario: Tying) -> Solution:
    """The best prices and stock with a display."""
    shop = shop_of(scenario)
    outlook, status = _tied(scenario, shop)
    return _solution(shop, status, outlook)


def add_display(scenario: Tying) -> Solution:
    """A display, with the prices and the primary's stock that are best without one."""
    shop = shop_of(scenario)
    before = _independent(shop)
    stock = {"primary": float(before.places["primary"].stock)}
    return _solution(shop, "feasible", predict(shop, before.prices, tied=True, stock=stock))


def given(scenario: Tying) -> Solution:
    """The layout and prices of `[plan]`, with its stock or else the best."""
    plan, shop = scenario.plan, shop_of(scenario)
    assert plan is not None
    fixed = {name: getattr(scenario, name).price for name in ITEMS}
    prices = PricePair(**fixed | plan.price.model_dump(exclude_none=True))
    stock = plan.stock.model_dump(exclude_none=True)
    if shop.objective == "exact":
        stock = {place: int(whole_units(units)) for place, units in stock.items()}
    outlook = predict(shop, prices, tied=plan.layout == "tied", stock=stock)
    return _solution(shop, "evaluated", outlook)


def _independent(shop: Shop) -> LayoutPrediction:
    return predict(shop, independent_prices(shop), tied=False)


def _tied(scenario: Tying, shop: Shop) -> tuple[LayoutPrediction, Status]:
    planning = scenario.planning
    prices, finished = tied_prices(shop, planning.gap, Deadline(planning.time_limit))
    return predict(shop, prices, tied=True), "optimal" if finished else "feasible"


def _solution(shop: Shop, status: Status, outlook: LayoutPrediction) -> Solution:
    places = outlook.places
    plan: dict[str, Any] = {
        "layout": "tied" if outlook.tied else "independent",
        "price": outlook.prices._asdict(),
    }
    if shop.objective != "riskless":
        units = int if shop.objective == "exact" else float
        plan["stock"] = {name: units(place.stock) for name, place in places.items()}
    predicted = {
        "profit": outlook.profit,
        "revenue": outlook.revenue,
        "lost_sales": sum(float(place.demand - place.sales) for place in places.values()),
        **{f"demand.{name}": float(place.demand) for name, place in places.items()},
        **{f"sales.{name}": float(place.sales) for name, place in places.items()},
        **{f"leftover.{name}": float(p.stock - p.sales) for name, p in places.items()},
    }
    if outlook.display_sd is not None:
        predicted["demand_sd.display"] = outlook.display_sd
    return Solution(status, plan, predicted)


POLICIES = {
    "optimal": optimal,
    "independent": independent,
    "tied": tied,
    "add-display": add_display,
    "given": given,
}

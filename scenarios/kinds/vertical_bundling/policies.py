"""The policies of `vertical-bundling`: from the scenario's keys to arrays, and back to names."""

from collections.abc import Callable

import numpy as np

from ....models.vertical_bundling import common_price, own_prices
from ....models.vertical_bundling.bundle_price import BundlePricer
from ....models.vertical_bundling.suite import MenuPrediction, PriceMenu, Suite
from ...common.columns import column
from ...common.quality.kind import refusing_too_large
from ...solution import Solution, Status
from .keys import BUNDLE, Strategy, VerticalBundling

_NOTICEABLE_SHARE = 1e-7


def suite_of(scenario: VerticalBundling) -> Suite:
    """The components and the bundle as the planner takes them."""
    cost, bundle = column(scenario.products, "cost"), scenario.bundle
    return Suite(
        scenario.customers.valuation,
        column(scenario.products, "quality"),
        cost,
        bundle.extra_quality,
        float(cost.sum()) if bundle.cost is None else bundle.cost,
    )


def menu_of(scenario: VerticalBundling, price: dict[str, float]) -> PriceMenu:
    """A plan's prices as the planner takes them."""
    components = [price.get(product.name, np.inf) for product in scenario.products]
    return PriceMenu(np.array(components), price.get(BUNDLE, np.inf))


def optimal(scenario: VerticalBundling) -> Solution:
    """The best menu of all."""
    return _solution(scenario, "optimal", _best_menu(scenario, own_prices.optimal))


def backward_search(scenario: VerticalBundling) -> Solution:
    """The best menu under which customers take the components by falling quality."""
    return _restricted(scenario, own_prices.backward_search)


def shortest_path(scenario: VerticalBundling) -> Solution:
    """The same menu, by a slower method."""
    return _restricted(scenario, own_prices.shortest_path)


def no_bundling(scenario: VerticalBundling) -> Solution:
    """The components alone."""
    return _solution(scenario, "feasible", _components_only(scenario))


def pure_bundling(scenario: VerticalBundling) -> Solution:
    """The bundle alone."""
    return _solution(scenario, "feasible", own_prices.pure_bundling(suite_of(scenario)))


def mixed_bundling(scenario: VerticalBundling) -> Solution:
    """The prices of `no-bundling`, with the bundle added at its best price."""
    menu = BundlePricer(suite_of(scenario), _components_only(scenario).price).menu()
    return _solution(scenario, "feasible", menu)


def given(scenario: VerticalBundling) -> Solution:
    """The prices of `[plan]`."""
    assert scenario.plan is not None
    return _solution(scenario, "evaluated", menu_of(scenario, scenario.plan.price))


def _best_menu(
    scenario: VerticalBundling, with_own_prices: Callable[[Suite], PriceMenu]
) -> PriceMenu:
    with refusing_too_large(scenario):
        if scenario.planning.has_common_price:
            return common_price.optimal(suite_of(scenario), scenario.planning.component_price)
        return with_own_prices(suite_of(scenario))


def _restricted(
    scenario: VerticalBundling, with_own_prices: Callable[[Suite], PriceMenu]
) -> Solution:
    # At a common price customers take the best components first anyway, so nothing is lost.
    status: Status = "optimal" if scenario.planning.has_common_price else "feasible"
    return _solution(scenario, status, _best_menu(scenario, with_own_prices))


def _components_only(scenario: VerticalBundling) -> PriceMenu:
    if not scenario.planning.has_common_price:
        return own_prices.no_bundling(suite_of(scenario))
    with refusing_too_large(scenario):
        return common_price.no_bundling(suite_of(scenario), scenario.planning.component_price)


def _strategy(outlook: MenuPrediction) -> Strategy:
    components = (outlook.sales > _NOTICEABLE_SHARE).any()
    if outlook.bundle_sales > _NOTICEABLE_SHARE:
        return "mixed-bundling" if components else "pure-bundling"
    return "no-bundling" if components else "none"


def _solution(scenario: VerticalBundling, status: Status, menu: PriceMenu) -> Solution:
    outlook, arrivals = suite_of(scenario).predict(menu), scenario.customers.arrivals
    names = [*(product.name for product in scenario.products), BUNDLE]
    prices = zip(names, [*menu.price.tolist(), menu.bundle_price], strict=True)
    shares = zip(names, [*outlook.sales.tolist(), outlook.bundle_sales], strict=True)
    price = {name: value for name, value in prices if value < np.inf}
    plan = {
        "strategy": _strategy(outlook),
        "assortment": [name for name in price if name != BUNDLE],
        "price": price,
    }
    predicted = {
        "profit": arrivals * outlook.profit,
        "revenue": arrivals * outlook.revenue,
        "no_purchase": arrivals * outlook.no_purchase,
        **{f"sales.{name}": arrivals * share for name, share in shares},
    }
    return Solution(status, plan, predicted)


POLICIES = {
    "optimal": optimal,
    "backward-search": backward_search,
    "shortest-path": shortest_path,
    "no-bundling": no_bundling,
    "pure-bundling": pure_bundling,
    "mixed-bundling": mixed_bundling,
    "given": given,
}

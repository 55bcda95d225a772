"""The policies of `bundle-coordination`: from the scenario's keys to arrays, and back to names."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial

import numpy as np

from ....models.arrays import Floats
from ....models.bundle_coordination import stackelberg
from ....models.bundle_coordination.menus import APART, MIXED, PURE, Menu
from ....models.bundle_coordination.retailer import (
    Chain,
    ChainPrices,
    best_response,
    without_unsold,
)
from ....models.bundle_coordination.valuations import Valuation, Valuations
from ...solution import Solution, Status
from .keys import BundleCoordination, Channel, Strategy

STRATEGIES: dict[str, Strategy] = {
    "none": "no-bundling",
    "pure": "pure-bundling",
    "mixed": "mixed-bundling",
}
"""The policy for each value of `planning.bundling`."""

_MENUS = {"no-bundling": APART, "pure-bundling": PURE, "mixed-bundling": MIXED}
_REPORTING_NODES = 96


def chain_of(scenario: BundleCoordination) -> Chain:
    """The scenario as the planner takes it."""
    shape = scenario.customers.valuation
    a, b = (Valuation(p.min_valuation, p.max_valuation, shape) for p in scenario.products)
    return Chain(Valuations(a, b), tuple(scenario.offer_costs.values()))


def prices_of(scenario: BundleCoordination, price: Mapping[str, float]) -> Floats:
    """PricePair by name as an array, with infinity for an offer that is not made."""
    return np.array([price.get(name, np.inf) for name in scenario.offer_costs])


def sales_at(scenario: BundleCoordination, price: Floats) -> Floats:
    """The mean sales of each offer, with no sign on a 0."""
    return scenario.customers.arrivals * np.abs(_reporting(scenario).valuations.sales(price))


def plan_for(
    scenario: BundleCoordination, strategy: Strategy | None = None, channel: Channel | None = None
) -> Solution:
    """The best plan of a format in a channel. Either is the scenario's unless it is given."""
    planning, chain = scenario.planning, chain_of(scenario)
    strategy, channel = strategy or STRATEGIES[planning.bundling], channel or planning.channel
    if channel == "decentralized":
        return _solution(scenario, "optimal", led_by_supplier(chain, strategy))
    terms = _answer(chain, _MENUS[strategy], np.array(chain.cost))
    if channel == "centralized":
        return _solution(scenario, "optimal", terms)
    baseline = planning.baseline or strategy
    low, high = _fee_range(scenario, terms, baseline)
    if low > high + 1e-7 * abs(low):
        problem = f"No fee suits both firms: against {baseline}, the supplier needs {low:,.2f}"
        remedy = "Try another planning.bundling or planning.baseline."
        note = f"{problem}, and the retailer can pay {high:,.2f}. {remedy}"
        return Solution("infeasible", notes=(note,))
    fee = low + planning.supplier_power * (high - low)
    return _solution(scenario, "optimal", terms, fee, (low, max(low, high)))


def given(scenario: BundleCoordination) -> Solution:
    """The terms of `[plan]`. Where it has no retail prices, the retailer chooses them."""
    plan, costs, baseline = scenario.plan, scenario.offer_costs, scenario.planning.baseline
    assert plan is not None
    wholesale = np.array([plan.wholesale.get(name, cost) for name, cost in costs.items()])
    if plan.price is None:
        menu = Menu(*(name in plan.wholesale for name in costs))
        terms = _answer(chain_of(scenario), menu, wholesale)
    else:
        terms = ChainPrices(prices_of(scenario, plan.price), wholesale)
    fees = None if baseline is None else _fee_range(scenario, terms, baseline)
    return _solution(scenario, "evaluated", terms, plan.fee, fees)


def _answer(chain: Chain, menu: Menu, wholesale: Floats) -> ChainPrices:
    terms = best_response(chain, menu, wholesale)
    return without_unsold(chain, terms) if menu.bundle else terms


@lru_cache(maxsize=16)  # a comparison meets the same baseline several times
def led_by_supplier(chain: Chain, strategy: Strategy) -> ChainPrices:
    """The terms of a decentralized policy, in which the supplier is the Stackelberg leader."""
    if strategy == "bundle-discount":
        return stackelberg.discount_bundle(chain)
    if strategy == "mixed-bundling":
        return without_unsold(chain, stackelberg.lead_mixed(chain))
    return stackelberg.lead(chain, _MENUS[strategy])


def _reporting(scenario: BundleCoordination) -> Chain:
    return chain_of(scenario).with_nodes(_REPORTING_NODES)


def _profits(scenario: BundleCoordination, terms: ChainPrices) -> tuple[float, float]:
    retailer, supplier = _reporting(scenario).profits(terms)
    customers = scenario.customers.arrivals
    return customers * float(retailer), customers * float(supplier)


def _fee_range(
    scenario: BundleCoordination, terms: ChainPrices, baseline: Strategy
) -> tuple[float, float]:
    """The least that leaves the supplier no worse off, and the most that the retailer can pay."""
    retailer, supplier = _profits(scenario, terms)
    without_deal = led_by_supplier(chain_of(scenario), baseline)
    retailer_without, supplier_without = _profits(scenario, without_deal)
    return supplier_without - supplier, retailer - retailer_without


def _solution(
    scenario: BundleCoordination,
    status: Status,
    terms: ChainPrices,
    fee: float = 0.0,
    fee_range: tuple[float, float] | None = None,
) -> Solution:
    names, made = list(scenario.offer_costs), np.flatnonzero(np.isfinite(terms.price))
    plan = {
        "price": {names[offer]: float(terms.price[offer]) for offer in made},
        "wholesale": {names[offer]: float(terms.wholesale[offer]) for offer in made},
        "fee": fee,
    }
    if fee_range is not None:
        plan["fee_low"], plan["fee_high"] = fee_range
    retailer, supplier = _profits(scenario, terms)
    surplus = _reporting(scenario).valuations.surplus(terms.price)
    sales = sales_at(scenario, terms.price).tolist()
    predicted = {
        "profit": retailer + supplier,
        "profit.retailer": retailer - fee,
        "profit.supplier": supplier + fee,
        "consumer_surplus": scenario.customers.arrivals * surplus,
        **{f"sales.{name}": units for name, units in zip(names, sales, strict=True)},
    }
    return Solution(status, plan, predicted)


POLICIES: dict[str, Callable[[BundleCoordination], Solution]] = {
    "optimal": plan_for,
    **{strategy: partial(plan_for, strategy=strategy) for strategy in STRATEGIES.values()},
    "bundle-discount": partial(plan_for, strategy="bundle-discount", channel="decentralized"),
    "centralized": partial(plan_for, channel="centralized"),
    "coordinated": partial(plan_for, channel="coordinated"),
    "given": given,
}

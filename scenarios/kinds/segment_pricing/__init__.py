"""The kind `segment-pricing`."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from ....models.mip import Model
from ...common.kind import PackagedKind
from ...common.mip import export_model
from ...common.variation import MONEY_METRICS, cost_shock
from ...display import counted
from ...kind import STOCK_METRICS, Alternative, Lever
from ...solution import Plan, Solution
from .arrays import SegmentArrays
from .keys import SegmentPricing
from .policies import POLICIES
from .tables import plan_tables

_SAFE_SDS = 3
_SETTLED_BY_ORDERS = ("purchase_cost", "freight_cost")


class SegmentPricingKind(PackagedKind[SegmentPricing]):
    """Range, prices and orders for one season of segments with known reservation prices."""

    name = "segment-pricing"
    question = "What should I list, charge and order, given quantity discounts and freight?"
    keys = SegmentPricing
    policies = POLICIES
    generator = "SegmentGeneratorKeys"
    market = "SegmentPricingMarket"
    metrics = (*STOCK_METRICS, "demand", "no_purchase", "substitutions", *_SETTLED_BY_ORDERS)
    plan_tables = staticmethod(plan_tables)

    def is_exact(
        self, scenario: SegmentPricing, solution: Solution, policy: str, metric: str
    ) -> bool:
        if metric in _SETTLED_BY_ORDERS or not solution.plan["assortment"]:
            return True
        if _noise(scenario):
            return False
        switching = scenario.world.substitution and solution.predicted["lost_sales"] > 0
        fixed = scenario.customers.arrival_process == "fixed"
        return metric == "no_purchase" or (fixed and not switching)

    def swing(self, scenario: SegmentPricing, solution: Solution, metric: str) -> float:
        steady = scenario.customers.arrival_process == "fixed" and not _noise(scenario)
        if steady or metric in _SETTLED_BY_ORDERS:
            return 0.0
        customers = math.sqrt(_arrivals(scenario))
        price: float = max(solution.plan["price"].values(), default=0.0)
        return customers * price if metric in MONEY_METRICS else customers

    def seconds_per_replication(self, scenario: SegmentPricing, policy: str) -> float:
        listed = min(len(scenario.segments), len(scenario.products))
        visit = 6e-8 + 1e-9 * len(scenario.segments) + 8e-9 * listed * bool(_noise(scenario))
        return visit * _arrivals(scenario) + 3e-7 * (len(scenario.products) + len(scenario.offers))

    def alternatives(self, scenario: SegmentPricing) -> Mapping[str, Alternative]:
        alternatives = dict(super().alternatives(scenario))
        if not scenario.discounts:
            del alternatives["ignore-discounts"]
        if not any(each.truck_cost or each.ltl_rate for each in scenario.suppliers):
            del alternatives["ignore-freight"]
        safe = float(f"{_SAFE_SDS * _noise(scenario):.2g}")
        for margin in sorted({0.0, safe} - {scenario.planning.safety_margin}):
            changes = {"planning.safety_margin": margin}
            alternatives[f"safety margin {margin:g}"] = Alternative("optimal", changes)
        return alternatives

    def shocks(self, scenario: SegmentPricing) -> Mapping[str, tuple[float, float]]:
        world = scenario.world
        noise = max((each.value for each in scenario.valuations), default=0.0) / 100 or 0.01
        shocks = {
            "world.taste_noise": (0.0, max(noise, 2 * world.taste_noise)),
            "world.segment_noise": (0.0, max(noise, 2 * world.segment_noise)),
        }
        if scenario.valuations:
            shocks["valuations.value"] = 0.98, 1.02
        paid = {"products.cost": not scenario.suppliers, "offers.cost": scenario.offers}
        return shocks | cost_shock(paid | {"discounts.cost": scenario.discounts})

    def levers(
        self, scenario: SegmentPricing, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        units: list[tuple[tuple[str, ...], int]] = [
            (("order", supplier, name), ordered)
            for supplier, order in plan.get("order", {}).items()
            for name, ordered in order.items()
        ] or [(("stock", name), stock) for name, stock in plan["stock"].items()]
        noise = _noise(scenario)
        return [
            *(
                Lever(("plan", "price", name), noise or price / 200 or 0.01)
                for name, price in plan["price"].items()
            ),
            *(Lever(("plan", *path), max(1, size // 100), whole=True) for path, size in units),
        ]

    def describe(self, scenario: SegmentPricing, solution: Solution) -> str:
        plan = solution.plan
        if not plan["assortment"]:
            return "list nothing"
        listing = f"{len(plan['assortment'])} of {counted(len(scenario.products), 'product')}"
        source = f" from {counted(len(plan['order']), 'supplier')}" if plan.get("order") else ""
        return f"list {listing} and buy {counted(sum(plan['stock'].values()), 'unit')}{source}"

    def export(self, scenario: SegmentPricing, path: Path) -> None:
        def build() -> Model:
            from ....models.segment_pricing.formulation import whole_model

            return whole_model(SegmentArrays(scenario).problem)

        export_model(build, path)


def _noise(scenario: SegmentPricing) -> float:
    """The sd of a customer's value of a product."""
    return math.hypot(scenario.world.taste_noise, scenario.world.segment_noise)


def _arrivals(scenario: SegmentPricing) -> int:
    return sum(segment.arrivals for segment in scenario.segments)


KIND = SegmentPricingKind()

"""The agents of `network-design`: a carrier's links, and a shipper for each commodity."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ....agents.transport.links import Link, Links
from ....agents.transport.shipment import Consignment, Shipper
from ....models.network_design.network import with_tolerance
from ....sim.arrays import Floats
from ....sim.block import Block
from ....sim.market import Market
from ...solution import Plan
from .keys import NetworkDesign, NetworkPlan
from .policies import design_as_believed
from .rows import Arc, NetworkCommodity


class NetworkMarket(Market):
    """One period, in which each commodity sends one shipment. The clock counts the arcs' time."""

    def __init__(
        self, block: Block, scenario: NetworkDesign, plan: Plan, belief: NetworkDesign
    ) -> None:
        super().__init__(block, items=["freight"])
        world, arcs = scenario.world, scenario.arc_named
        believed = arcs | belief.arc_named
        routes = _routes(scenario, plan, belief)
        self.carrier = Links(
            self,
            "carrier",
            [_link(arcs[name], believed[name], world.failure_probability) for name in plan["arcs"]],
            time_factor=world.time_factor,
            node_delay=world.node_delay,
        )
        own_costs = {(row.arc, row.commodity): row.value for row in scenario.routing_costs}
        for commodity in scenario.commodities:
            route = [arcs[name] for name in routes.get(commodity.name, ())]
            goods = _consignment(commodity, route, own_costs)
            Shipper(self, commodity.name, self.carrier, goods, reroute=world.reroute)

    def measure(self) -> dict[str, Floats]:
        """The carrier's costs, and how each commodity fared."""
        shippers, ledger, carrier = self.cast_as(Shipper), self.ledger, self.carrier.name
        on_time, quantity = np.zeros(self.rows), 0.0
        for shipper in shippers:
            on_time += shipper.goods.units[0] * shipper.on_time
            quantity += shipper.goods.units[0]
        return {
            "cost": ledger.paid(carrier),
            "fixed_cost": ledger.paid(carrier, "fixed_cost"),
            "routing_cost": ledger.paid(carrier, "routing"),
            "outsourcing_cost": ledger.paid(carrier, "outsourcing"),
            "on_time_share": on_time / quantity,
            **{f"time.{s.name}": s.route_time for s in shippers},
            **{f"hops.{s.name}": np.full(self.rows, float(len(s.goods.route))) for s in shippers},
            **{f"delivered.{s.name}": s.delivered for s in shippers},
            **{f"on_time.{s.name}": s.on_time for s in shippers},
        }


def _routes(scenario: NetworkDesign, plan: Plan, belief: NetworkDesign) -> Plan:
    """The plan's routes. A commodity that it did not foresee takes the cheapest over its arcs."""
    routes: Plan = plan["routes"]
    if len(routes) + len(plan["outsourced"]) == len(scenario.commodities):
        return routes
    design = design_as_believed(scenario.model_copy(update={"plan": NetworkPlan(**plan)}), belief)
    return {
        commodity.name: [scenario.arcs[arc].name for arc in route]
        for commodity, route in zip(scenario.commodities, design, strict=True)
    }


def _link(arc: Arc, believed: Arc, failure_probability: float) -> Link:
    return Link(
        arc.name,
        arc.origin,
        arc.destination,
        time=arc.time,
        reliability=arc.reliability * (1 - failure_probability),
        fixed_cost=arc.fixed_cost,
        two_way=arc.two_way,
        expected_time=believed.time,
    )


def _consignment(
    commodity: NetworkCommodity, route: Sequence[Arc], own_costs: Mapping[tuple[str, str], float]
) -> Consignment:
    unit_cost = math.fsum(own_costs.get((arc.name, commodity.name), arc.cost) for arc in route)
    return Consignment(
        commodity.origin,
        units=[commodity.quantity],
        route=[arc.name for arc in route],
        cost=commodity.quantity * unit_cost if route else commodity.outsource_cost or 0.0,
        allowed_time=math.inf if commodity.max_time is None else with_tolerance(commodity.max_time),
    )

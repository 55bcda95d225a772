"""The kind `network-design`."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from ....models.mip import Deadline
from ...common.kind import PackagedKind
from ...common.mip import export_model
from ...common.variation import cost_shock
from ...display import Table, counted
from ...kind import Alternative, Lever
from ...solution import Plan, Solution
from .arrays import Arrays
from .keys import NetworkDesign, NetworkWorld
from .policies import POLICIES, is_only_late_or_unreliable

_MORE_BUFFER = (0.1, 0.2, 0.3)


class NetworkDesignKind(PackagedKind[NetworkDesign]):
    """Links and routes for streams of shipments with promises to keep."""

    name = "network-design"
    question = "Which links should I open, and how should each shipment travel to keep its promise?"
    keys = NetworkDesign
    policies = POLICIES
    headlines = ("cost", "on_time_share")
    generator = "NetworkGeneratorKeys"
    market = "NetworkMarket"
    metrics = (
        "cost",
        "fixed_cost",
        "routing_cost",
        "outsourcing_cost",
        "on_time_share",
        "time",
        "hops",
        "delivered",
        "on_time",
    )
    objective = "cost"
    less_is_better = frozenset({"cost", "time", "hops"})

    def is_exact(
        self, scenario: NetworkDesign, solution: Solution, policy: str, metric: str
    ) -> bool:
        world, routes = scenario.world, solution.plan["routes"]
        family, _, name = metric.partition(".")
        if family.endswith("cost") or family == "hops" or (name and name not in routes):
            return True
        if family == "time":
            return math.isclose(world.time_factor.excess(0.0), 1.0) and not _has_delays(world)
        own = [c for c in scenario.commodities if c.name in routes and name in ("", c.name)]
        may_fail = any(solution.predicted[f"delivered.{each.name}"] < 1 for each in own)
        if (own and world.failure_probability) or (may_fail and world.reroute):
            return False
        is_timed = family != "delivered" and any(each.max_time is not None for each in own)
        return not (is_timed and _may_run_late(world))

    def swing(self, scenario: NetworkDesign, solution: Solution, metric: str) -> float:
        family = metric.partition(".")[0]
        if family == "time":
            low, high = scenario.world.time_factor.support
            return solution.predicted[metric] if low < high else 0.0
        if family in ("delivered", "on_time", "on_time_share"):
            return float(solution.predicted[metric] < 1)
        return 0.0

    def seconds_per_replication(self, scenario: NetworkDesign, policy: str) -> float:
        hops = math.sqrt(len(scenario.nodes))
        detours = 3e-9 * len(scenario.arcs) if scenario.world.reroute else 0.0
        return len(scenario.commodities) * (1e-7 * hops + detours) + 2e-8 * len(scenario.arcs)

    def alternatives(self, scenario: NetworkDesign) -> Mapping[str, Alternative]:
        alternatives = dict(super().alternatives(scenario))
        is_timed = any(each.max_time is not None for each in scenario.commodities)
        for more in _MORE_BUFFER if is_timed and _may_run_late(scenario.world) else ():
            buffer = round(scenario.planning.time_buffer + more, 9)
            changes = {"planning.time_buffer": buffer, "planning.bounds": False}
            alternatives[f"optimal, time_buffer {buffer:g}"] = Alternative(changes=changes)
        return alternatives

    def shocks(self, scenario: NetworkDesign) -> Mapping[str, tuple[float, float]]:
        failures = scenario.world.failure_probability
        shocks = {"world.failure_probability": (0.0, min(max(0.05, 2 * failures), 1.0))}
        if any(arc.time for arc in scenario.arcs):
            shocks["world.time_factor"] = (1.0, 1.2)
        shocks |= cost_shock({"arcs.fixed_cost": any(arc.fixed_cost for arc in scenario.arcs)}, 0.2)
        paid = {
            "arcs.cost": any(arc.cost for arc in scenario.arcs),
            "routing_costs.value": any(row.value for row in scenario.routing_costs),
        }
        if any(paid.values()):
            shocks |= {**cost_shock(paid, 0.2), "commodities.quantity": (0.7, 1.3)}
        may_outsource = any(each.outsource_cost for each in scenario.commodities)
        return shocks | cost_shock({"commodities.outsource_cost": may_outsource}, 0.2)

    def can_act_out(self, scenario: NetworkDesign, belief: NetworkDesign) -> bool:
        return is_only_late_or_unreliable(scenario, belief)

    def levers(
        self, scenario: NetworkDesign, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        is_timed = any(each.max_time is not None for each in scenario.commodities)
        return [Lever(("planning", "time_buffer"), 0.05)] if is_timed and policy != "given" else []

    def describe(self, scenario: NetworkDesign, solution: Solution) -> str:
        plan = solution.plan
        action = f"open {len(plan['arcs']):,} of {counted(len(scenario.arcs), 'arc')}"
        if outsourced := len(plan["outsourced"]):
            return f"{action} and outsource {counted(outsourced, 'stream')}"
        return action

    def plan_tables(self, scenario: NetworkDesign, solution: Solution) -> Sequence[Table]:
        from .tables import arcs_table, routes_table

        tables = [routes_table(scenario, solution), arcs_table(scenario, solution.plan)]
        bounds = list(solution.details.get("bounds", {}).items())
        return [*tables, Table("Bounds", ["relaxation", "cost"], bounds)] if bounds else tables

    def export(self, scenario: NetworkDesign, path: Path) -> None:
        from ....models.network_design.arc_form import ArcForm
        from ....models.network_design.subgraph import subgraphs_of

        network = Arrays(scenario, scenario.planning.time_buffer).network
        export_model(
            lambda: ArcForm(network, subgraphs_of(network), "highs", Deadline()).model, path
        )


def _has_delays(world: NetworkWorld) -> bool:
    return world.node_delay.support[1] > 0


def _may_run_late(world: NetworkWorld) -> bool:
    return world.time_factor.support[1] > 1 or _has_delays(world)


KIND = NetworkDesignKind()

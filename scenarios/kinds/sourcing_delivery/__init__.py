"""The kind `sourcing-delivery`."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from ....models.mip import Deadline, Model
from ....models.sourcing_delivery.preprocessing import permitted_trips
from ....models.sourcing_delivery.problem import Costs
from ...common.kind import PackagedKind
from ...common.mip import export_model
from ...display import Table, counted, tabulate_plan
from ...kind import Alternative, Lever
from ...solution import Plan, Solution
from .arrays import problem_of, schedule_of, settings_of
from .keys import SourcingDelivery
from .policies import POLICIES, blaming_the_model, is_only_late

_TIMING = ("late_loads", "lateness", "on_time_share")
_FEW_LOADS = 60
"""With more, each solver-based rival would use its whole time limit."""


class SourcingDeliveryKind(PackagedKind[SourcingDelivery]):
    """Suppliers, vehicles and dates for full loads."""

    name = "sourcing-delivery"
    question = "Which supplier should fill each load, and which vehicle should carry it when?"
    keys = SourcingDelivery
    most_rows = 4  # each row has vehicles of its own, so more rows only lengthen the event queue
    policies = POLICIES
    headlines = ("cost", "on_time_share", "lateness", "vehicles_used")
    generator = "DeliveryGeneratorKeys"
    metrics = ("cost", *Costs._fields, "undelivered", "loads", "vehicles_used", *_TIMING)
    objective = "cost"
    less_is_better = frozenset({"cost", "undelivered", "vehicles_used", "late_loads", "lateness"})

    def is_exact(
        self, scenario: SourcingDelivery, solution: Solution, policy: str, metric: str
    ) -> bool:
        world = scenario.world
        if not world.can_delay:
            return True
        # However late they are, vehicles that keep to the plan buy and drive just what it says.
        timed = metric in _TIMING or (metric == "cost" and world.late_cost > 0)
        return policy != "replan" and not timed

    def swing(self, scenario: SourcingDelivery, solution: Solution, metric: str) -> float:
        world = scenario.world
        if world.can_delay and metric in _TIMING:
            return 1 / max(_loads(scenario), 1) if metric == "on_time_share" else 1.0
        return world.late_cost if world.can_delay and metric == "cost" else 0.0

    def seconds_per_replication(self, scenario: SourcingDelivery, policy: str) -> float:
        planning, loads = scenario.planning, _loads(scenario)
        seconds = 2e-4 + 4e-5 * loads + 2e-6 * scenario.periods
        if policy == "replan" and scenario.world.can_delay:
            each = {"myopic": 2e-4 * loads, "local-search": 2e-5 * loads**2}
            plans = scenario.periods / planning.replan_every / 2
            seconds += plans * each.get(planning.replan_with, 1e-3 * loads**2)
        return seconds

    def alternatives(self, scenario: SourcingDelivery) -> Mapping[str, Alternative]:
        names = ["optimal", "myopic", *(["given"] if scenario.plan else [])]
        if _loads(scenario) > _FEW_LOADS:
            return {name: Alternative(name) for name in names}
        rivals = {name: Alternative(name) for name in (*names, "lp-heuristic", "sequential")}
        planning = scenario.planning
        if scenario.world.can_delay:
            for key in ("due_buffer", "trip_buffer"):
                longer = getattr(planning, key) + 1
                rivals[f"{key} = {longer}"] = Alternative("optimal", {f"planning.{key}": longer})
            chosen = "replan_with" in planning.model_fields_set
            quick = {} if chosen else {"planning.replan_with": "local-search"}
            rivals["replan"] = Alternative("replan", quick)
        for each in scenario.vehicles[:3]:
            more = {f"vehicles.{each.name}.count": min(each.count, _FEW_LOADS) + 1}
            rivals[f"one more {each.name}"] = Alternative("optimal", more)
        return rivals

    def shocks(self, scenario: SourcingDelivery) -> Mapping[str, tuple[float, float]]:
        world = scenario.world
        return {
            "world.travel_delay": (0.0, max(0.5, 2 * world.travel_delay.expectation)),
            "world.breakdown_rate": (0.0, min(max(0.05, 2 * world.breakdown_rate), 100.0)),
            "world.supply_factor": (0.7, 1.0),
            "suppliers.cost": (1.0, 1.1),
        }

    def can_act_out(self, scenario: SourcingDelivery, belief: SourcingDelivery) -> bool:
        return is_only_late(scenario, belief)

    def levers(
        self, scenario: SourcingDelivery, plan: Plan, policy: str, metric: str
    ) -> Sequence[Lever]:
        keys = () if policy == "given" else ("due_buffer", "trip_buffer")
        return [Lever(("planning", key), 1, high=scenario.periods, whole=True) for key in keys]

    def describe(self, scenario: SourcingDelivery, solution: Solution) -> str:
        trips, wanted = solution.plan["trips"], _loads(scenario)
        if not trips:
            return "deliver nothing"
        loads = counted(wanted, "load")
        loads = loads if len(trips) == wanted else f"{len(trips):,} of {loads}"
        suppliers = counted(len({trip["supplier"] for trip in trips}), "supplier")
        vehicles = counted(len({(trip["vehicle"], trip["unit"]) for trip in trips}), "vehicle")
        return f"carry {loads} from {suppliers} with {vehicles}"

    def plan_tables(self, scenario: SourcingDelivery, solution: Solution) -> Sequence[Table]:
        problem, trips = problem_of(scenario), solution.plan["trips"]
        rows = [
            (*printed.values(), problem.delivery_of(t), int(problem.sites.due[t.site]))
            for printed, t in zip(trips, schedule_of(scenario, solution.plan), strict=True)
        ]
        columns = ["vehicle", "unit", "supplier", "site", "start", "delivery", "due"]
        bounds = solution.details.get("bounds", {})
        return [Table("Schedule", columns, rows), *tabulate_plan(bounds, "Bounds")]

    def export(self, scenario: SourcingDelivery, path: Path) -> None:
        def build() -> Model:
            from ....models.sourcing_delivery.flow_solver import FlowSolver

            problem, settings = problem_of(scenario), settings_of(scenario)
            return FlowSolver(
                problem, permitted_trips(problem), settings, Deadline()
            ).formulation.model

        with blaming_the_model(scenario):
            export_model(build, path)


def _loads(scenario: SourcingDelivery) -> int:
    return sum(site.loads for site in scenario.sites)


KIND = SourcingDeliveryKind()

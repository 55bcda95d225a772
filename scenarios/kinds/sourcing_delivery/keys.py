"""The keys of a `sourcing-delivery` scenario."""

from typing import Annotated, ClassVar, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from ....models.distributions import Constant, Distribution
from ....models.sourcing_delivery.planners import Planner
from ....models.sourcing_delivery.problem import Family
from ...common.checks import require_references
from ...common.mip import MipPlanning
from ...distributions import AnyDistribution
from ...errors import BadKeyError
from ...keys import Keys, NonNegative, PositiveWhole, Rows, SomeRows
from ...scenario import Scenario
from .rows import (
    AssignmentCost,
    Barred,
    Count,
    DeliveryLane,
    DeliverySupplier,
    Period,
    PlannedTrip,
    Production,
    Site,
    VehicleType,
)

MOST_PERIODS = 10_000
MOST_LOADS = 20_000
MOST_TRIPS = 50_000_000
"""Of types × suppliers × sites × periods, and of vehicles × periods."""


def _check_mean(distribution: Distribution) -> Distribution:
    if distribution.expectation < 0:
        raise ValueError("this is negative on average. Use a mean of 0 or more.")
    return distribution


CutAtZero = Annotated[AnyDistribution, AfterValidator(_check_mean)]
"""A negative draw, as from the tail of a normal distribution, counts as 0."""


class DeliveryPlanning(MipPlanning):
    """What only the planner uses."""

    waiting: bool = True
    """Whether vehicles may idle between trips."""
    due_buffer: Count = 0
    """Plan each delivery at least this many periods before it is due."""
    trip_buffer: Count = 0
    """Spare periods added to every empty move."""
    max_loaded_distance: NonNegative | None = None
    """Without `lanes`: longer loaded trips are not allowed."""
    max_empty_distance: NonNegative | None = None
    """Without `lanes`: longer empty moves are not allowed."""
    cuts: tuple[Family, ...] = get_args(Family)
    """The families of inequalities that tighten the bound."""
    bounds: bool = False
    """Whether to report the relaxation's cost, before and after the cuts."""
    urgency: NonNegative | None = None
    """What the myopic rule pays to serve a site that is due a period sooner; else it tries many."""
    replan_every: Period = 1
    """The periods between the times at which `replan` may plan again."""
    replan_with: Planner = "optimal"
    """The policy by which `replan` plans."""


class DeliveryWorld(Keys):
    """Frictions that only the simulation has, and the price of lateness, which the firm knows."""

    known_keys: ClassVar[tuple[str, ...]] = ("late_cost",)

    travel_delay: AnyDistribution = Constant(0.0)
    """Periods added to each loaded and each empty leg. A negative draw adds none."""
    breakdown_rate: Annotated[NonNegative, Field(le=100)] = 0.0
    """The mean number of breakdowns in a period of planned driving."""
    repair_time: CutAtZero = Constant(1.0)
    """The periods that a breakdown lasts."""
    supply_factor: CutAtZero = Constant(1.0)
    """Multiplies each supplier's output in each period."""
    loading_bays: Period | None = None
    """How many vehicles each supplier can load at once."""
    loading_time: CutAtZero = Constant(0.0)
    """The periods for which a vehicle holds a bay. They are part of its loaded time."""
    late_cost: NonNegative = 0.0
    """The cost of a load for each period by which it is late."""

    @property
    def can_delay(self) -> bool:
        """Whether a vehicle can fall behind its plan."""
        return bool(
            self.travel_delay.support[1] > 0
            or (self.breakdown_rate and self.repair_time.support[1] > 0)
            or self.supply_factor.support[0] < 1
            or (self.loading_bays and self.loading_time.support[1] > 0)
        )


class DeliveryPlan(Keys):
    """The user's own plan."""

    trips: Rows[PlannedTrip]
    """A row for each load: its vehicle, unit, supplier, site and start."""


class SourcingDelivery(Scenario):
    """Which supplier fills each full load, and which vehicle carries it when."""

    periods: Annotated[PositiveWhole, Field(le=MOST_PERIODS)]
    """The length of the horizon."""
    suppliers: SomeRows[DeliverySupplier]
    """Where loads start."""
    sites: SomeRows[Site]
    """Where loads go."""
    vehicles: SomeRows[VehicleType]
    """The types of vehicle."""
    lanes: Rows[DeliveryLane] | None = None
    """The pairs that may be driven. Without it, times and costs follow from distances."""
    production: Rows[Production] = ()
    """Output in particular periods."""
    assignment_costs: Rows[AssignmentCost] = ()
    """Costs of serving a site with a type of vehicle."""
    barred: Rows[Barred] = ()
    """Places at which a type of vehicle may not deliver or load."""
    planning: DeliveryPlanning = DeliveryPlanning()
    world: DeliveryWorld = DeliveryWorld()
    plan: DeliveryPlan | None = None

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        loads = sum(site.loads for site in self.sites)
        if loads > MOST_LOADS:
            raise BadKeyError("sites", f"they want {loads:,} loads. Plan at most {MOST_LOADS:,}.")
        lanes = len(self.vehicles) * len(self.suppliers) * len(self.sites)
        vehicles = sum(min(each.count, loads) for each in self.vehicles)
        if max(lanes, 4 * vehicles) * self.periods > MOST_TRIPS:
            problem = f"with {lanes:,} lanes and {vehicles:,} vehicles, that is too much to plan."
            raise BadKeyError("periods", f"{problem} Use longer periods, or split the region.")
        return self

    @model_validator(mode="after")
    def _check_references(self) -> Self:
        known = {
            "supplier": dict.fromkeys(row.name for row in self.suppliers),
            "site": dict.fromkeys(row.name for row in self.sites),
            "vehicle": dict.fromkeys(row.name for row in self.vehicles),
        }
        for table in ("lanes", "production", "assignment_costs", "barred"):
            require_references((table,), getattr(self, table) or (), **known)
        require_references(("plan", "trips"), self.plan.trips if self.plan else (), **known)
        return self

    @model_validator(mode="after")
    def _check_geography(self) -> Self:
        if self.lanes is not None:
            for key in ("max_loaded_distance", "max_empty_distance"):
                if getattr(self.planning, key) is not None:
                    problem = "`lanes` have no distances. Remove this, and any lane too long."
                    raise BadKeyError(("planning", key), problem)
            return self
        needed = {"suppliers": ("x", "y"), "sites": ("x", "y"), "vehicles": ("speed",)}
        for table, keys in needed.items():
            for position, row in enumerate(getattr(self, table)):
                for key in keys:
                    if getattr(row, key) is None:
                        problem = "this key is missing. Add it, or add a table of `lanes`."
                        raise BadKeyError((table, position, key), problem)
        return self

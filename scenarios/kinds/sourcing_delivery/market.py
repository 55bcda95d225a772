"""The agents of `sourcing-delivery`: suppliers' yards, vehicles, and the firm they work for."""

import math
from typing import NamedTuple

import numpy as np

from ....agents.transport.carrier import Carrier
from ....agents.transport.roads import RoadFrictions
from ....agents.transport.vehicle import Haul, Vehicle
from ....agents.transport.yard import Yard
from ....models.sourcing_delivery.problem import Costs, Schedule, Trip
from ....sim.arrays import Floats, row_totals
from ....sim.block import Block
from ....sim.ledger import OUTSIDE
from ....sim.market import Actor, Market, by_name
from ...solution import Plan
from .arrays import output_of, problem_of, schedule_of
from .keys import SourcingDelivery

_LATE = 1e-9


class DrivenTrip(NamedTuple):
    """A trip as it was driven."""

    trip: Trip
    left: float
    arrived: float
    lateness: float


class DeliveryMarket(Market):
    """The whole horizon, and as long after it as the last trip takes."""

    def __init__(self, block: Block, scenario: SourcingDelivery, plan: Plan) -> None:
        super().__init__(block, periods=scenario.periods, items=["material"])
        self.keys = scenario
        self.problem = problem_of(scenario)
        world = scenario.world
        self.yards = self._yards()
        self.firm = Firm(self)
        frictions = RoadFrictions(
            world.travel_delay, world.breakdown_rate, world.repair_time, world.loading_time
        )
        self.carrier = Carrier(self, "carrier", self.firm, frictions)
        counts = self.problem.fleet.size
        self.first_number: list[int] = (counts.cumsum() - counts).tolist()
        hauls = self.hauls_of(schedule_of(scenario, plan))
        for row in range(self.rows):
            for vehicle, own in hauls.items():
                self.vehicle(row, *vehicle).add(own)

    def vehicle(self, row: int, type_: int, unit: int) -> Vehicle:
        """A vehicle in one replication."""
        name = f"{self.keys.vehicles[type_].name} {unit + 1}"
        return self.carrier.hire(row, self.first_number[type_] + unit, name)

    def hauls_of(self, schedule: Schedule) -> dict[tuple[int, int], list[Haul]]:
        """The hauls of each vehicle, by type and unit. The cargo of each is its trip."""
        hauls: dict[tuple[int, int], list[Haul]] = {}
        for trip in sorted(schedule):
            site = self.keys.sites[trip.site]
            time = int(self.problem.lanes.loaded_time[trip.pool, trip.supplier, trip.site])
            haul = Haul(
                trip.start, self.yards[trip.supplier], site.name, time, site.load_size, trip
            )
            hauls.setdefault(trip[:2], []).append(haul)
        return hauls

    def measure(self) -> dict[str, Floats]:
        """The costs by the ledger, and the loads by what was driven."""
        firm, suppliers, sites = self.firm, self.keys.suppliers, self.keys.sites
        parts = {part: self.ledger.paid(firm.name, _reason(part)) for part in Costs._fields}
        loads, late = np.zeros((self.rows, len(suppliers))), np.zeros((self.rows, len(sites)))
        for row, journeys in enumerate(firm.journeys):
            loads[row] = np.bincount([j.trip.supplier for j in journeys], minlength=len(suppliers))
            late_at = [each.trip.site for each in journeys if each.lateness]
            late[row] = np.bincount(late_at, minlength=len(sites))
        wanted, delivered = self.problem.sites.loads.sum(), row_totals(loads)
        on_time = (delivered - row_totals(late)) / wanted if wanted else np.ones(self.rows)
        return {
            "cost": np.array([math.fsum(each) for each in zip(*parts.values(), strict=True)]),
            **parts,
            "undelivered": wanted - delivered,
            **by_name("loads", [supplier.name for supplier in suppliers], loads),
            "vehicles_used": np.array([len(used) for used in firm.used], dtype=np.float64),
            "late_loads": row_totals(late),
            "lateness": np.array([sum(j.lateness for j in each) for each in firm.journeys], float),
            "on_time_share": on_time,
            **by_name("late_loads", [site.name for site in sites], late),
        }

    def _yards(self) -> list[Yard]:
        world, yards = self.keys.world, []
        closing = self.problem.suppliers.closes.tolist()
        for supplier, closes, stock, output in zip(
            self.keys.suppliers, closing, *output_of(self.keys), strict=True
        ):
            draws = self.streams.uniforms("supply", supplier.name, count=self.periods)
            made = output * world.supply_factor.quantile(draws).clip(min=0.0)
            supply = np.column_stack((np.full(self.rows, stock), made)).cumsum(axis=1)
            bays = world.loading_bays
            yards.append(Yard(self, supplier.name, supply=supply, closes=closes, bays=bays))
        return yards


class Firm(Actor):
    """Buys the material and runs the vehicles. It collects their bills, and pays at the end.

    Each kind of bill is added up without rounding, so the order of events cannot change a cost.
    """

    is_carrier_firm = True

    def __init__(self, market: DeliveryMarket) -> None:
        super().__init__(market, "firm")
        self._problem = market.problem
        self._late_cost = market.keys.world.late_cost
        rows = range(market.rows)
        self._bills: list[dict[str, list[float]]] = [{p: [] for p in Costs._fields} for _ in rows]
        self.legs: dict[Vehicle, tuple[float, bool, tuple[int, int, int]]] = {}
        """Each vehicle's last leg: when it left, whether it was loaded, and on which lane."""
        self.journeys: list[list[DrivenTrip]] = [[] for _ in rows]
        self.used: list[dict[tuple[int, int], Vehicle]] = [{} for _ in rows]
        """The vehicles that have loaded, by type and unit."""

    def return_empty(self, vehicle: Vehicle, delivered: Haul, following: Haul) -> float:
        """Bill the move, and say how long it should take."""
        lanes = self._problem.lanes
        lane = following.cargo.pool, following.cargo.supplier, delivered.cargo.site
        self._bills[vehicle.row]["empty_cost"].append(lanes.empty_cost[lane])
        self.legs[vehicle] = self.market.clock.now, False, lane
        return float(lanes.empty_time[lane])

    def load(self, vehicle: Vehicle, haul: Haul) -> None:
        """Bill the material and the trip, and the vehicle if this is its first."""
        problem, row, bills = self._problem, vehicle.row, self._bills[vehicle.row]
        type_, unit, _, supplier, site = haul.cargo
        if (type_, unit) not in self.used[row]:
            self.used[row][type_, unit] = vehicle
            bills["fixed_cost"].append(problem.fleet.fixed_cost[type_])
        bills["purchase_cost"].append(problem.suppliers.cost[supplier] * haul.units)
        bills["loaded_cost"].append(problem.lanes.loaded_cost[type_, supplier, site])
        bills["assignment_cost"].append(problem.lanes.assignment_cost[type_, site])
        self.legs[vehicle] = self.market.clock.now, True, (type_, supplier, site)

    def unload(self, vehicle: Vehicle, haul: Haul) -> None:
        """Book the material to its site, and note how late it is."""
        row, now = vehicle.row, self.market.clock.now
        self.market.ledger.move(OUTSIDE, f"site {haul.destination}", haul.units, "delivered", row)
        lateness = now - int(self._problem.sites.due[haul.cargo.site])
        lateness = lateness if lateness > _LATE else 0.0
        self._bills[row]["late_cost"].append(self._late_cost * lateness)
        self.journeys[row].append(DrivenTrip(haul.cargo, self.legs[vehicle][0], now, lateness))

    def wind_up(self) -> None:
        """Add the loads that never came, and pay."""
        sites = self._problem.sites
        for row, bills in enumerate(self._bills):
            served = [journey.trip.site for journey in self.journeys[row]]
            missing = sites.loads - np.bincount(served, minlength=len(sites.loads))
            bills["shortage_cost"] += list(sites.shortage_cost[missing > 0] * missing[missing > 0])
            for part, amounts in bills.items():
                self.market.ledger.pay(self.name, OUTSIDE, math.fsum(amounts), _reason(part), row)


def _reason(part: str) -> str:
    return part.replace("_", " ")

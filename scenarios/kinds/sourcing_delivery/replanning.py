"""The dispatcher of the policy `replan`, which plans again on a rolling horizon."""

import math
from typing import NamedTuple

import numpy as np

from ....agents.transport.vehicle import Vehicle
from ....models.mip import Deadline
from ....models.sourcing_delivery.planners import plan
from ....models.sourcing_delivery.problem import (
    NEVER,
    SUPPLY_ROUNDING,
    Pools,
    Problem,
    Schedule,
    Trip,
)
from ....sim.arrays import Floats, Ints
from ....sim.market import Actor
from ...common.columns import column
from .arrays import believed_problem, settings_of
from .keys import SourcingDelivery
from .market import DeliveryMarket
from .policies import blaming_the_model

_ROUNDING = 1e-9


class _Pool(NamedTuple):
    """Vehicles of one type that can enter the new plan on the same terms."""

    type: int
    units: list[int]
    fixed_cost: float
    ready: Ints
    approach_cost: Floats


class Dispatcher(Actor):
    """Sees where vehicles are and what lies in the yards, and expects the rest to be as planned."""

    def __init__(self, market: DeliveryMarket, belief: SourcingDelivery) -> None:
        super().__init__(market, "dispatcher")
        self._market = market
        self._belief = belief
        self._problem, self._output = believed_problem(market.keys, belief)
        self._capacity = column(market.keys.suppliers, "capacity", math.inf)

    def decide(self) -> None:
        """Plan again in each replication where a vehicle is behind or a supplier is short."""
        market = self._market
        if (market.period - 1) % self._belief.planning.replan_every:
            return
        for row, by_number in enumerate(market.carrier.vehicles):
            busy = [vehicle for vehicle in by_number.values() if vehicle.hauls]
            if busy and (any(map(self._is_behind, busy)) or self._is_short(row, busy)):
                self._replan(row)

    def _expected(self, vehicle: Vehicle) -> float:
        """When its leg should end by the believed times. An overdue vehicle reports its own."""
        lanes, now = self._problem.lanes, self._market.clock.now
        if vehicle.carrying and vehicle.yard:
            trip = vehicle.carrying.cargo
            return now + int(lanes.loaded_time[trip.pool, trip.supplier, trip.site])
        if vehicle.expected <= now:
            return vehicle.expected
        left, is_loaded, lane = self._market.firm.legs[vehicle]
        end = left + int((lanes.loaded_time if is_loaded else lanes.empty_time)[lane])
        return end if now < end else vehicle.expected

    def _is_behind(self, vehicle: Vehicle) -> bool:
        """Whether it cannot start its next trip on time."""
        trip, back = vehicle.hauls[0].cargo, self._expected(vehicle)
        if last := vehicle.carrying or vehicle.delivered:
            back += self._problem.lanes.empty_time[trip.pool, trip.supplier, last.cargo.site]
        return bool(max(back, self._market.clock.now) > trip.start - 1 + _ROUNDING)

    def _is_short(self, row: int, busy: list[Vehicle]) -> bool:
        supply = self._supply(row)
        booked = np.zeros_like(supply)
        for haul in (haul for vehicle in busy for haul in vehicle.hauls):
            booked[haul.cargo.supplier, max(haul.start, self._market.period)] += haul.units
        return bool((booked.cumsum(axis=1) > supply * SUPPLY_ROUNDING + _ROUNDING).any())

    def _supply(self, row: int) -> Floats:
        """What each supplier can still give by each period: its stock, and its usual output."""
        yards, period = self._market.yards, self._market.period
        made = np.zeros((len(yards), self._problem.periods + 1))
        made[:, 0] = [yard.stock(row) for yard in yards]
        made[:, period + 1 :] = self._output[:, period:]
        allowed = np.maximum(self._capacity - [yard.taken[row] for yard in yards], 0.0)
        return made.cumsum(axis=1).clip(max=allowed[:, None])

    def _replan(self, row: int) -> None:
        market, planning = self._market, self._belief.planning
        pools = self._pools(row)
        with blaming_the_model(market.keys):
            problem, deadline = self._remainder(row, pools), Deadline(planning.time_limit)
            answer = plan(planning.replan_with, problem, settings_of(self._belief), deadline)
        if answer.schedule is None:
            market.trace.record(self.name, "keeps the old plan", row=row)
            return
        market.trace.record(self.name, "plans again", row=row)
        schedule: Schedule = [
            trip._replace(pool=pools[trip.pool].type, unit=pools[trip.pool].units[trip.unit])
            for trip in answer.schedule
        ]
        for vehicle in market.carrier.vehicles[row].values():
            vehicle.reassign([])
        for (type_, unit), hauls in market.hauls_of(schedule).items():
            market.vehicle(row, type_, unit).add(hauls)

    def _in_use(self, row: int) -> dict[tuple[int, int], Vehicle]:
        market = self._market
        loading = (each for each in market.carrier.vehicles[row].values() if each.carrying)
        return market.firm.used[row] | {v.carrying.cargo[:2]: v for v in loading if v.carrying}

    def _pools(self, row: int) -> list[_Pool]:
        """One for each vehicle in use, then one for the unused vehicles of each type."""
        fleet, in_use = self._problem.fleet, self._in_use(row)
        pools = [
            _Pool(type_, [unit], 0.0, *self._entry(type_, vehicle))
            for (type_, unit), vehicle in sorted(in_use.items(), key=lambda item: item[0])
        ]
        for type_, count in enumerate(self._problem.useful_counts().tolist()):
            units = [unit for unit in range(count) if (type_, unit) not in in_use]
            ready = np.maximum(fleet.ready[type_], self._market.period)
            pools.append(_Pool(type_, units, fleet.fixed_cost[type_], ready, np.zeros(len(ready))))
        return pools

    def _entry(self, type_: int, vehicle: Vehicle) -> tuple[Ints, Floats]:
        """When a vehicle in use can start at each supplier, and what getting there costs."""
        problem, market = self._problem, self._market
        free = max(math.ceil(min(self._expected(vehicle), NEVER) - _ROUNDING) + 1, market.period)
        if last := vehicle.carrying or vehicle.delivered:
            lanes = type_, slice(None), last.cargo.site
            has_left = not problem.waiting and self._expected(vehicle) < market.clock.now
            back = free + problem.lanes.empty_time[lanes] + problem.trip_buffer + has_left * NEVER
            return back.clip(max=NEVER), problem.lanes.empty_cost[lanes]
        ready = np.array([free if yard is vehicle.yard else NEVER for yard in market.yards])
        return ready, np.zeros(len(ready))

    def _remainder(self, row: int, pools: list[_Pool]) -> Problem:
        """The loads not yet started. They may be late, but not split a begun group or span."""
        problem, sites = self._problem, self._problem.sites
        loads, latest = sites.loads.copy(), np.full_like(sites.latest, problem.periods)
        loaded_time = problem.lanes.loaded_time
        for trip, arrival in self._started(row):
            loads[trip.site] -= 1
            delivery = math.ceil(min(arrival, NEVER) - _ROUNDING)
            latest[trip.site] = min(latest[trip.site], delivery + sites.max_span[trip.site] - 1)
            if (group := sites.group[trip.site]) >= 0:
                other_types = np.arange(len(loaded_time))[:, None, None] != trip.pool
                loaded_time = np.where(other_types & (sites.group == group), NEVER, loaded_time)
        fleet = Pools(
            type=np.array([pool.type for pool in pools]),
            size=np.array([len(pool.units) for pool in pools]),
            fixed_cost=np.array([pool.fixed_cost for pool in pools]),
            ready=np.array([pool.ready for pool in pools]),
            approach_cost=np.array([pool.approach_cost for pool in pools]),
            last=problem.fleet.last,
        )
        return problem._replace(
            suppliers=problem.suppliers._replace(supply=self._supply(row)),
            sites=sites._replace(loads=loads, latest=latest),
            lanes=problem.lanes._replace(loaded_time=loaded_time),
            fleet=fleet,
        )

    def _started(self, row: int) -> list[tuple[Trip, float]]:
        """Each load that has its material, and when it arrived or is expected to."""
        done = [(journey.trip, journey.arrived) for journey in self._market.firm.journeys[row]]
        vehicles = self._market.carrier.vehicles[row].values()
        return done + [(v.carrying.cargo, self._expected(v)) for v in vehicles if v.carrying]

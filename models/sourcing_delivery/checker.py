"""The rules of a schedule, checked one by one with nothing that the planners use."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .problem import NEVER, SUPPLY_ROUNDING, Problem, Schedule, Trip


class PartyNames(NamedTuple):
    """What to call things in a message."""

    pools: Sequence[object] = range(NEVER)
    suppliers: Sequence[object] = range(NEVER)
    sites: Sequence[object] = range(NEVER)


def first_fault(
    problem: Problem, schedule: Schedule, names: PartyNames | None = None
) -> str | None:
    """The first rule that a schedule breaks, in words, or None if it breaks none."""
    return next(_Checker(problem, sorted(schedule), names or PartyNames()).faults(), None)


class _Checker:
    def __init__(self, problem: Problem, schedule: Schedule, names: PartyNames) -> None:
        self.problem = problem
        self.schedule = schedule
        self.names = names

    def faults(self) -> Iterator[str]:
        for trip in self.schedule:
            yield from (f"{self._label(trip)} {fault}" for fault in self._of_trip(trip))
        for before, trip in pairwise(self.schedule):
            if before[:2] == trip[:2]:
                yield from (f"{self._label(trip)} {fault}" for fault in self._of_turn(before, trip))
        yield from self._of_suppliers()
        yield from self._of_sites()
        yield from self._of_groups()

    def _label(self, trip: Trip) -> str:
        pools, suppliers, sites = self.names
        route = f"from {suppliers[trip.supplier]!r} to {sites[trip.site]!r}"
        return f"The trip of {pools[trip.pool]!r} {trip.unit + 1} {route} in period {trip.start}"

    def _type(self, trip: Trip) -> int:
        return int(self.problem.fleet.type[trip.pool])

    def _delivery(self, trip: Trip) -> int:
        time = self.problem.lanes.loaded_time[self._type(trip), trip.supplier, trip.site]
        return trip.start + int(time) - 1

    def _of_trip(self, trip: Trip) -> Iterator[str]:
        suppliers, sites, fleet = self.problem.suppliers, self.problem.sites, self.problem.fleet
        if trip.unit >= fleet.size[trip.pool]:
            yield f"needs a vehicle that is not there: the count is {fleet.size[trip.pool]}."
        if (delivery := self._delivery(trip)) >= NEVER:
            yield "is barred, or has no lane that this vehicle may drive loaded."
        opens, closes = suppliers.opens[trip.supplier], suppliers.closes[trip.supplier]
        if not opens <= trip.start <= closes:
            yield f"finds the supplier closed: it is open in periods {opens} to {closes}."
        if trip.start < (first := fleet.ready[trip.pool].min()):
            yield f"starts before the vehicle's first period, {first}."
        earliest, latest = sites.earliest[trip.site], sites.latest[trip.site]
        if not earliest <= delivery <= latest:
            buffer = " (due, less the buffer)" if latest < sites.due[trip.site] else ""
            yield f"arrives in period {delivery}, outside periods {earliest} to {latest}{buffer}."
        if delivery > self.problem.periods:
            yield f"arrives in period {delivery}, and there are only {self.problem.periods}."
        if delivery > (last := fleet.last[self._type(trip)]):
            yield f"arrives in period {delivery}, after the vehicle's last period, {last}."

    def _of_turn(self, before: Trip, trip: Trip) -> Iterator[str]:
        problem = self.problem
        empty_time = problem.lanes.empty_time[self._type(trip), trip.supplier, before.site]
        back = self._delivery(before) + 1 + empty_time + problem.trip_buffer
        if empty_time >= NEVER:
            yield f"has no lane on which to come back empty from {self.names.sites[before.site]!r}."
        if trip.start < back:
            buffer = ", with the buffer" if problem.trip_buffer else ""
            yield f"starts too soon: the vehicle is back in period {back}{buffer}."
        if trip.start > back and not problem.waiting:
            yield f"must start in period {back}, as waiting is off."

    def _of_suppliers(self) -> Iterator[str]:
        suppliers = self.problem.suppliers
        taken: dict[int, float] = defaultdict(float)
        started: Counter[tuple[int, int]] = Counter()
        begun = set()
        for trip in sorted(self.schedule, key=lambda trip: trip.start):
            supplier, period = trip.supplier, trip.start
            name = f"Supplier {self.names.suppliers[supplier]!r}"
            if trip[:2] not in begun and period < self.problem.fleet.ready[trip.pool, supplier]:
                yield f"{self._label(trip)} starts before the vehicle can be there."
            begun.add(trip[:2])
            taken[supplier] += self.problem.sites.load_size[trip.site]
            if taken[supplier] > (supply := suppliers.supply[supplier, period]) * SUPPLY_ROUNDING:
                wanted = f"the plan takes {taken[supplier]:,.10g}"
                yield f"{name} can supply {supply:,.10g} units by period {period}, and {wanted}."
            started[supplier, period] += 1
            if started[supplier, period] > (most := suppliers.loads_per_period[supplier]):
                yield f"{name} starts more loads in period {period} than its limit of {most}."

    def _of_sites(self) -> Iterator[str]:
        sites = self.problem.sites
        deliveries = defaultdict(list)
        for trip in self.schedule:
            deliveries[trip.site].append(self._delivery(trip))
        for site, (wanted, must) in enumerate(zip(sites.loads, sites.compulsory, strict=True)):
            name, periods = f"Site {self.names.sites[site]!r}", deliveries[site]
            if len(periods) > wanted or (must and len(periods) < wanted):
                yield f"{name} has loads = {wanted}, and the plan brings it {len(periods)}."
            for period, count in Counter(periods).items():
                if count > (most := sites.loads_per_period[site]):
                    yield f"{name} gets more loads in period {period} than its limit of {most}."
            if periods and max(periods) - min(periods) >= (span := sites.max_span[site]):
                spread = f"periods {min(periods)} to {max(periods)}"
                yield f"{name} gets its loads in {spread}, beyond its max_span of {span}."

    def _of_groups(self) -> Iterator[str]:
        first: dict[int, Trip] = {}
        for trip in self.schedule:
            group = int(self.problem.sites.group[trip.site])
            other = first.setdefault(group, trip)
            if group >= 0 and self._type(other) != self._type(trip):
                served = f"{self.names.pools[other.pool]!r} serves that site's group"
                yield f"{self._label(trip)} is by a second type of vehicle: {served}."

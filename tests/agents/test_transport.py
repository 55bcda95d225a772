import pytest

from retailsim.agents.transport.carrier import Carrier
from retailsim.agents.transport.roads import RoadFrictions
from retailsim.agents.transport.vehicle import Haul
from retailsim.agents.transport.yard import Yard
from retailsim.models.distributions import Constant
from retailsim.sim.block import Block
from retailsim.sim.market import Market


class Depot(Market):
    """One replication, whose shipper notes each arrival. An empty move takes one period."""

    def __init__(self, frictions=None, **yard):
        super().__init__(Block(0, range(1)), periods=5)
        self.yard = Yard(self, "yard", **yard)
        self.carrier = Carrier(self, "carrier", self, frictions or RoadFrictions())
        self.arrivals = []

    def truck(self, number):
        return self.carrier.hire(0, number, f"truck {number}")

    def haul(self, start, cargo, units=1.0):
        return Haul(start, self.yard, "shop", 1.0, units, cargo)

    def return_empty(self, vehicle, delivered, following):
        return 1.0

    def load(self, vehicle, haul):
        pass

    def unload(self, vehicle, haul):
        self.arrivals.append((haul.cargo, self.clock.now))


def test_a_haul_handed_over_between_periods_starts_at_once():
    depot = Depot()
    depot.truck(0).add([depot.haul(1, "first")])
    depot.step()
    depot.step()
    depot.truck(0).add([depot.haul(3, "after returning")])
    depot.truck(1).add([depot.haul(3, "fresh")])
    depot.play()
    assert depot.arrivals == [("first", 1), ("fresh", 3), ("after returning", 4)]


def test_delays_add_up_and_the_run_outlasts_the_horizon():
    depot = Depot(RoadFrictions(travel_delay=Constant(2.0)))
    depot.truck(0).add([depot.haul(1, "a"), depot.haul(3, "b")])
    depot.play()
    assert depot.arrivals == [("a", 3), ("b", 9)]


def test_vehicles_that_come_together_load_in_their_order():
    depot = Depot(RoadFrictions(loading_time=Constant(0.25)), bays=1)
    for number in (2, 0, 1):
        depot.truck(number).add([depot.haul(2, number)])
    depot.play()
    assert depot.arrivals == [(0, 2), (1, 2.25), (2, 2.5)]


def test_nobody_overtakes_in_the_queue_for_material_and_closing_ends_it():
    depot = Depot(supply=[0, 1, 2, 3, 4, 4], closes=4.5)
    for number, units in enumerate((3, 1, 1)):
        depot.truck(number).add([depot.haul(1, number, units)])
    depot.play()
    assert depot.arrivals == [(0, 3), (1, 4), (2, 5.5)]


def test_a_reassigned_vehicle_leaves_the_queue_for_material():
    depot = Depot(supply=1.0)
    depot.truck(0).add([depot.haul(1, "too big", 5)])
    depot.step()
    depot.truck(0).reassign([depot.haul(2, "fits")])
    depot.play()
    assert depot.arrivals == [("fits", 2)]


def test_a_delay_is_unknown_until_the_leg_is_overdue():
    depot = Depot(RoadFrictions(travel_delay=Constant(1.5)))
    truck = depot.truck(0)
    truck.add([depot.haul(1, "slow")._replace(loaded_time=2.0)])
    depot.step()
    assert truck.expected == 2
    depot.step()
    assert truck.expected == pytest.approx(3.5)

"""The owner of vehicles, and what it asks of those whose goods they carry."""

from typing import Protocol

from ...sim.market import Actor, Market
from .roads import Frictions, Roads
from .vehicle import Haul, Vehicle


class Shipper(Protocol):
    """Says what happens to goods and money as a vehicle works, in the replication `vehicle.row`."""

    def return_empty(self, vehicle: Vehicle, delivered: Haul, following: Haul) -> float:
        """A vehicle sets off empty between two hauls. Return the move's nominal time."""

    def load(self, vehicle: Vehicle, haul: Haul) -> None:
        """A vehicle has its material and a bay, and sets off."""

    def unload(self, vehicle: Vehicle, haul: Haul) -> None:
        """A vehicle has arrived."""


class Carrier(Actor):
    """Keeps a set of vehicles for each replication, and wakes them when their hauls are due.

    A haul that is handed over while actors `decide` can start in that same period. Hauls that are
    due by the last period are all finished, however long that takes.
    """

    def __init__(self, market: Market, name: str, shipper: Shipper, frictions: Frictions) -> None:
        super().__init__(market, name)
        self.shipper = shipper
        self.roads = Roads(market.streams, frictions)
        self.vehicles: list[dict[int, Vehicle]] = [{} for _ in range(market.rows)]
        """For each replication, by number."""

    def hire(self, row: int, number: int, name: str) -> Vehicle:
        """The vehicle of this number, made if it is new.

        Its name selects its random draws. In a tie at a yard, the lower number goes first.
        """
        if number not in self.vehicles[row]:
            self.vehicles[row][number] = Vehicle(self, name, row, number)
        return self.vehicles[row][number]

    def trade(self) -> None:
        """Wake the vehicles that were waiting for this period."""
        period = self.market.period
        for vehicles in self.vehicles:
            for vehicle in vehicles.values():
                if vehicle.alarm <= period:
                    vehicle.wake()

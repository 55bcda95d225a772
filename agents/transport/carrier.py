"""The owner of vehicles."""

from ...sim.market import Actor, Market
from .roads import RoadFrictions, Roads
from .vehicle import Consignor, Vehicle


class Carrier(Actor):
    """Keeps a set of vehicles for each replication, and wakes them when their hauls are due.

    A haul that is handed over while actors `decide` can start in that same period. Hauls that are
    due by the last period are all finished, however long that takes.
    """

    def __init__(
        self, market: Market, name: str, consignor: Consignor, frictions: RoadFrictions
    ) -> None:
        super().__init__(market, name)
        self.consignor = consignor
        self.roads = Roads(market.streams, frictions)
        self.vehicles: list[dict[int, Vehicle]] = [{} for _ in range(market.rows)]
        """For each replication, by number."""

    def hire(self, row: int, number: int, name: str) -> Vehicle:
        """The vehicle of this number, made if it is new.

        Its name selects its random draws. In a tie at a yard, the lower number goes first.
        """
        if number not in self.vehicles[row]:
            self.vehicles[row][number] = Vehicle(
                self.market, self.consignor, self.roads, name, row, number
            )
        return self.vehicles[row][number]

    def trade(self) -> None:
        """Wake the vehicles that were waiting for this period."""
        period = self.market.period
        for vehicles in self.vehicles:
            for vehicle in vehicles.values():
                if vehicle.alarm <= period:
                    vehicle.wake()

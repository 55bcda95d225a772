"""The suppliers and the fleet of a `market`."""

import math

import numpy as np

from ....agents.supply.procurement import Procurement
from ....agents.supply.supplier import Contract, Supplier, Yield
from ....agents.transport.fleet import Fleet, Haulage
from ....agents.transport.lane import Lane
from ....agents.transport.roads import RoadFrictions
from ....models.market.haulage import transit_periods
from ....sim.market import Market
from .listings import Listings


def cast_fleet(market: Market, world: Listings, belief: Listings) -> Fleet:
    """The fleet, which has no vehicles if the scenario has none."""
    scenario, risks, roads = world.scenario, world.scenario.world, world.roadmap
    haulage = Haulage(
        roads,
        belief.roadmap,
        **(scenario.fleet.model_dump(exclude_none=True) if scenario.fleet else {}),
        frictions=RoadFrictions(risks.travel_delay, risks.breakdown_rate, risks.repair_time),
    )
    lanes = []
    for k, row in enumerate(scenario.lanes):
        own = world.of(roads.seller[k])
        lines = own.start + np.flatnonzero(world.supplier[own] == roads.supplier[k])
        transit = transit_periods(belief.roadmap.travel_time[k])
        items, weight = world.product[lines], world.weight[lines]
        lanes.append(Lane(market, row.supplier, row.seller, items, weight, transit))
    return Fleet(market, haulage, lanes)


def cast_suppliers(market: Market, world: Listings, belief: Listings, fleet: Fleet) -> Procurement:
    """The suppliers that anybody orders from, behind one order desk."""
    contracts: dict[int, dict[str, Contract]] = {}
    for (supplier, seller), (lines, tariff) in world.tariffs.items():
        contract = Contract(
            tariff, items=world.product[lines], expected_yield=belief.good_share[lines]
        )
        contracts.setdefault(supplier, {})[world.scenario.sellers[seller].name] = contract
    suppliers = [
        Supplier(
            market,
            (row := world.suppliers[place]).name,
            by_buyer,
            yields=Yield(row.good_share, supply_factor=world.scenario.world.supply_factor),
            capacity=math.inf if row.capacity is None else row.capacity,
            lead_time=row.lead_time,
            fleet=fleet,
        )
        for place, by_buyer in contracts.items()
    ]
    return Procurement(market, suppliers, fleet)

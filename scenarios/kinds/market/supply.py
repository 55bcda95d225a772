"""The suppliers and the fleet of a `market`."""

import math

import numpy as np

from ....agents.supply.procurement import Procurement
from ....agents.supply.supplier import Contract, Supplier, Yield
from ....agents.transport.fleet import Fleet, Haulage
from ....agents.transport.lane import Lane
from ....agents.transport.roads import RoadFrictions
from ....models.arrays import Floats
from ....models.market.haulage import transit_periods
from ....sim.market import Market
from ...common.columns import column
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


def cast_suppliers(
    market: Market, world: Listings, belief: Listings, fleet: Fleet, opening: Floats
) -> Procurement:
    """The suppliers that anybody orders from, behind one order desk."""
    contracts: dict[int, dict[str, Contract]] = {}
    for (supplier, seller), (lines, tariff) in world.tariffs.items():
        contract = Contract(
            tariff,
            items=world.product[lines],
            expected_yield=belief.good_share[lines],
            case_size=world.case_size[lines] if (world.case_size[lines] > 1).any() else None,
            min_order=world.suppliers[supplier].min_order,
        )
        contracts.setdefault(supplier, {})[world.scenario.sellers[seller].name] = contract
    committed = committed_capacity(world, opening)
    suppliers = [
        Supplier(
            market,
            (row := world.suppliers[place]).name,
            by_buyer,
            yields=Yield(row.good_share, supply_factor=world.scenario.world.supply_factor),
            capacity=math.inf if row.capacity is None else row.capacity,
            committed=float(committed[place]),
            lead_time=row.lead_time,
            fleet=fleet,
        )
        for place, by_buyer in contracts.items()
    ]
    return Procurement(market, suppliers, fleet)


def opening_carriage(listings: Listings, opening: Floats) -> Floats:
    """By seller: the freight on its opening stock, and the cost of the orders that it chose."""
    bills = np.zeros((len(listings.scenario.sellers), 2))
    chosen = _chosen(listings, opening)
    for (_, seller), (lines, tariff) in listings.tariffs.items() if opening.any() else ():
        bills[seller] += tariff.bill(opening[lines]).freight, tariff.bill(chosen[lines]).order_cost
    return bills


def committed_capacity(listings: Listings, opening: Floats) -> Floats:
    """By supplier: the opening stock that it could not have made within the lead time.

    That comes out of the first period's capacity, or else a lead time would add to the supply.
    """
    made, count = _chosen(listings, opening) / listings.good_share, len(listings.suppliers)
    total, rate = (
        np.bincount(listings.supplier, x, count) for x in (made, made / listings.lead_time.clip(1))
    )
    capacity = column(listings.suppliers, "capacity", np.inf)
    return np.asarray(total * (1 - capacity / rate.clip(1e-9)).clip(0))


def _chosen(listings: Listings, opening: Floats) -> Floats:
    return np.asarray(opening * np.isnan(listings.own("stock", np.full(len(listings), np.nan))))

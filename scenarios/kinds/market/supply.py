"""The suppliers and the fleet of a `market`."""

import math

import numpy as np

from ....agents.supply.supply_chain import SupplyChain
from ....agents.supply.wholesaler import Terms, Wholesaler
from ....agents.transport.fleet import Fleet, Haulage
from ....agents.transport.roads import Frictions
from ....sim.market import Market
from ...common.columns import column
from .arrays import Offers, vendor_of


def cast_fleet(market: Market, offers: Offers) -> Fleet:
    """The fleet, which has no vehicles if the scenario has none."""
    scenario, world, fleet = offers.scenario, offers.scenario.world, offers.scenario.fleet
    haulage = Haulage(
        offers.roadmap,
        [supplier.name for supplier in scenario.suppliers],
        [seller.name for seller in scenario.sellers],
        column(scenario.products, "weight"),
        **(fleet.model_dump(exclude_none=True) if fleet else {}),
        frictions=Frictions(world.travel_delay, world.breakdown_rate, world.repair_time),
    )
    return Fleet(market, haulage)


def cast_supply_chain(market: Market, offers: Offers, fleet: Fleet) -> SupplyChain:
    """The suppliers that make anything, behind one order desk."""
    scenario = offers.scenario
    wholesalers = [
        Wholesaler(market, offers.suppliers[place].name, _terms(offers, place))
        for place in np.unique(offers.supplier_by_product).tolist()
    ]
    cost = np.tile(column(scenario.products, "cost"), (len(scenario.sellers), 1))
    cost[offers.seller, offers.product] = offers.cost
    return SupplyChain(market, wholesalers, fleet, cost)


def _terms(offers: Offers, place: int) -> Terms:
    supplier = offers.suppliers[place]
    return Terms(
        items=offers.supplier_by_product == place,
        weight=column(offers.scenario.products, "weight"),
        capacity=math.inf if supplier.capacity is None else supplier.capacity,
        lead_time=supplier.lead_time,
        vendor=vendor_of(supplier),
        discounts=[quote for quote in offers.discounts if quote.vendor == place],
        good_share=supplier.good_share,
        supply_factor=offers.scenario.world.supply_factor,
    )

"""The sellers of a `market`. They decide by what they believe, and pay what things really cost."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ....agents.plugins.calling import call
from ....agents.plugins.policy import PythonPolicy
from ....agents.policies.policy import NOT_ON_SALE
from ....agents.sellers.catalogue import Offer
from ....agents.sellers.seller import Seller, Stockroom
from ....agents.supply.source import Source
from ....models.inventory.records import Records
from ....models.market.game import PriceGame
from ....sim.arrays import Floats, row_totals
from ....sim.ledger import OUTSIDE
from ....sim.market import Market
from ...errors import ScenarioError
from ...plugins import Reference
from ...solution import Plan
from .arrays import MarketArrays
from .offers import Offers
from .stocking import Stocking
from .supply import opening_carriage


class Intent(NamedTuple):
    """What sellers make of a plan, by what they believe. Arrays are by listing."""

    stocking: Stocking
    game: PriceGame
    rules: Records
    opening_stock: Floats


def intent_of(plan: Plan, belief: MarketArrays, world: MarketArrays) -> Intent:
    """Only the opening stock depends on the world, which may not have it all."""
    stocking = Stocking(belief, belief.offers.read(plan["price"], NOT_ON_SALE))
    rules = stocking.rules(belief.parameters(plan))
    opening = stocking.opening_stock(rules, world.listings)
    return Intent(stocking, belief.game_under(plan), rules, opening)


def cast_sellers(
    market: Market, world: MarketArrays, intent: Intent, source: Source
) -> list[Seller]:
    """The sellers, who have paid for the stock that they open with."""
    (stocking, game, rules, opening), listings, sellers = intent, world.listings, []
    belief, carriage = stocking.market, opening_carriage(listings, opening)
    salvage, waste_cost = listings.of_products("salvage"), listings.of_products("waste_cost")
    catalogues = _catalogues(world.offers, [each.holds_stock for each in belief.ordering])
    for place, row in enumerate(belief.scenario.sellers):
        own = listings.of(place)
        market.ledger.restrict(row.name, listings.product[own])
        seller = Seller(
            market,
            row.name,
            catalogues[place],
            pricing=belief.pricing[place].agent(belief.offers, game, place, stocking.price),
            ordering=belief.ordering[place].agent(stocking.replenisher(rules, place)),
            source=source,
            stockroom=Stockroom(
                opening_stock=opening[own],
                salvage=salvage[own],
                holding_cost=listings.holding_cost[own],
                spoilage_probability=world.scenario.world.spoilage_probability,
                shelf_life=listings.shelf_life[own],
                waste_cost=waste_cost[own],
            ),
        )
        if belief.offers.calendar.sets_prices:
            seller.calendar = belief.offers.calendar.price[:, belief.offers.of(place)]
        bill = row_totals(opening[own] * listings.cost[own])
        market.ledger.pay(row.name, OUTSIDE, bill, "purchases")
        for reason, amount in zip(("freight", "order_cost"), carriage[place], strict=True):
            market.ledger.pay(row.name, OUTSIDE, amount, reason)
        if row.policy is not None:
            _plug_in(row.policy, seller)
        sellers.append(seller)
    return sellers


def _catalogues(offers: Offers, holds_stock: list[bool]) -> list[list[Offer]]:
    keys = "shortage_cost", "fixed_cost", "mean_valuation", "quality"
    numbers = np.column_stack([offers.cost, *map(offers.of_products, keys)])

    @cache  # the stores of a chain mostly have the same offers
    def offer(name: str, parts: tuple[str, ...], row: bytes, stocked: bool) -> Offer:
        cost, shortage_cost, fixed_cost, *features = np.frombuffer(row).tolist()
        return Offer(
            name,
            uses=dict.fromkeys(parts if stocked else (), 1.0),
            cost_per_sale=0.0 if stocked else cost,
            shortage_cost=shortage_cost,
            fixed_cost=fixed_cost,
            features={k: v for k, v in zip(keys[2:], features, strict=True) if not math.isnan(v)},
        )

    def catalogue(seller: int) -> list[Offer]:
        own = offers.of(seller)
        rows = zip(offers.names[own], offers.parts(seller), map(bytes, numbers[own]), strict=True)
        return [offer(*each, holds_stock[seller]) for each in rows]

    return [catalogue(seller) for seller in range(len(holds_stock))]


def _plug_in(reference: Reference, seller: Seller) -> None:
    policy = call(reference.load())
    if not (hasattr(policy, "prices") or hasattr(policy, "orders")):
        remedy = "Give it a method prices(self, view) or orders(self, view)."
        raise ScenarioError(f"{reference.text} is no policy. {remedy}")
    PythonPolicy(policy, seller.market.rows).take_over(seller)
